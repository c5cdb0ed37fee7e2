// The frames of one range of an input, decoded ahead on another thread.
#pragma once

#include <exception>
#include <thread>

#include "core/bounded_queue.h"
#include "media/source.h"
#include "media/source_options.h"
#include "pipeline/lead_in.h"
#include "pipeline/range.h"

namespace whet {

// Throws UsageError for a range that can hold no frame.
void check_range(const FrameRange& range);

class RangeReader {
 public:
  // Opens the input. Reading starts with the first next().
  RangeReader(const std::string& input, SourceOptions options, const FrameRange& range, int lead_in_frames = 0);
  RangeReader(const RangeReader&) = delete;
  RangeReader& operator=(const RangeReader&) = delete;
  ~RangeReader();

  const SourceInfo& info() const { return still_ ? *still_ : source_->info(); }
  std::shared_ptr<SideStreams> keep_side_streams() { return source_->keep_side_streams(); }
  // Before the first next(): no frame is to wait here, so a camera gives its very newest.
  void read_on_demand() { reads_ahead_ = false; }

  // Nothing at the end, which is also how a live input takes a stop. Throws Error, also for a range
  // without frames, or Cancelled.
  std::optional<Frame> next();
  // Once next() has given a frame: those just before the range, as many as were asked for or as there are.
  std::vector<Frame> take_lead_in() { return std::move(lead_in_); }
  Progress progress() const { return progress_; }
  // Once next() has given nothing: the time of the first frame that the range left out, if it did.
  std::optional<double> cut() const { return cut_; }

 private:
  std::optional<Frame> read_in_range();
  std::optional<Frame> receive();
  void read_ahead();
  void count(const Frame& frame);

  FrameRange range_;
  std::stop_source stop_;
  std::stop_callback<std::function<void()>> stop_with_the_user_;
  std::unique_ptr<Source> source_;
  std::optional<SourceInfo> still_;  // of one that is closed as soon as it has been read
  std::optional<LeadInReader> reader_;
  int lead_in_frames_;
  bool reads_ahead_ = true;
  std::vector<Frame> lead_in_;
  std::int64_t frames_read_ = 0;
  double end_of_last_ = 0;
  std::optional<double> cut_;
  Progress progress_;
  BoundedQueue<Frame> ahead_;
  std::exception_ptr failure_;
  std::jthread thread_;
};

}  // namespace whet
