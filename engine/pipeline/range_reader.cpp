#include "pipeline/range_reader.h"

#include <algorithm>

#include "core/error.h"
#include "core/parallel.h"
#include "core/timecode.h"
#include "pipeline/open_source.h"

namespace whet {
namespace {

constexpr std::size_t kFramesAhead = 3;

}  // namespace

void check_range(const FrameRange& range) {
  if (range.end && *range.end <= range.start) {
    throw UsageError(Remedy::kRange, "the end ({:g}) must be after the start ({:g})", *range.end, range.start);
  }
}

RangeReader::RangeReader(const std::string& input, SourceOptions options, const FrameRange& range, int lead_in_frames)
    : range_(range),
      stop_with_the_user_(options.stop, [this] { stop_.request_stop(); }),
      lead_in_frames_(lead_in_frames),
      ahead_(kFramesAhead) {
  check_range(range);
  options.stop = stop_.get_token();
  source_ = open_source(input, options);
  reader_.emplace(*source_);
  if (source_->info().kind == SourceKind::kStill && range.frames == 1) still_ = source_->info();
}

RangeReader::~RangeReader() {
  stop_.request_stop();
  ahead_.close();
}

std::optional<Frame> RangeReader::read_in_range() {
  if (frames_read_ == 0 && range_.start > 0) {
    lead_in_ = reader_->seek(range_.start, Landing::kAtOrAfter, lead_in_frames_);
  }
  const bool has_enough = frames_read_ == range_.frames;
  std::optional<Frame> frame = has_enough ? std::nullopt : reader_->read();
  if (has_enough) cut_ = end_of_last_;
  if (frame && range_.end && frame->seconds() >= *range_.end - kTimeSlack) cut_ = frame->seconds();
  if (cut_ && source_) source_->gather_side_streams_until(*cut_);
  if (cut_ || !frame) return std::nullopt;
  ++frames_read_;
  end_of_last_ = frame->seconds() + static_cast<double>(frame->duration) * frame->time_base.value();
  if (still_) {
    // Its decoder holds another copy of the picture.
    reader_.reset();
    source_.reset();
  }
  return frame;
}

void RangeReader::read_ahead() {
  try {
    while (std::optional<Frame> frame = read_in_range()) {
      if (!ahead_.push(std::move(*frame))) break;
    }
  } catch (...) {
    failure_ = std::current_exception();
  }
  ahead_.close();
}

std::optional<Frame> RangeReader::receive() {
  if (thread_count() == 1 || !reads_ahead_) return read_in_range();
  if (!thread_.joinable()) thread_ = std::jthread([this] { read_ahead(); });
  std::optional<Frame> frame = ahead_.pop();
  if (!frame && failure_) std::rethrow_exception(failure_);
  return frame;
}

std::optional<Frame> RangeReader::next() {
  std::optional<Frame> frame;
  try {
    if (stop_.stop_requested() && !info().live()) throw Cancelled();
    frame = receive();
  } catch (const Cancelled&) {
    if (!info().live() || progress_.frames == 0) throw;
  }
  if (frame) {
    count(*frame);
  } else if (progress_.frames == 0) {
    throw Error(Remedy::kRange, "{}: it has no frame in that range{}", info().name,
                info().duration ? ", and lasts " + format_time(*info().duration, 3) : "");
  }
  return frame;
}

void RangeReader::count(const Frame& frame) {
  if (progress_.frames++ > 0) progress_.lost += frame.lost_before;
  std::optional<double> end = info().duration;
  if (range_.end) end = std::min(*range_.end, end.value_or(*range_.end));
  std::optional<double> done;
  if (end && *end > range_.start) {
    done = (frame.seconds() + 1 / info().frame_rate.value() - range_.start) / (*end - range_.start);
  }
  if (range_.frames) {
    done = std::max(done.value_or(0), static_cast<double>(progress_.frames) / static_cast<double>(*range_.frames));
  }
  if (done) progress_.fraction = std::clamp(*done, 0.0, 1.0);
}

}  // namespace whet
