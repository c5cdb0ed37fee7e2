// Opens and reads a source on a thread of its own. A file is read a few frames ahead; a live source
// is drained, and only its newest frame is kept. A camera or a stream that has gone is opened again when it returns.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "pipeline/playback/reports.h"
#include "pipeline/playback/requests.h"

namespace whet {

struct FedFrame {
  Frame frame;                 // from a seekable source, it lasts exactly until the next
  bool jump = false;           // it does not follow from the frame before
  std::int64_t number = 0;     // one more than that of the frame read before it
  std::vector<Frame> lead_in;  // after a seek, the frames just before it
};

class FrameFeed {
 public:
  // `changed` is called from any thread, after anything that the other functions can see.
  FrameFeed(PlayerInput input, Notify warn, std::function<void()> changed);

  InputState state() const;
  std::optional<FedFrame> take();
  // The time of the frame that take() would give.
  std::optional<double> next_time() const;
  // No frame will come until the next seek.
  bool exhausted() const;
  // Forgets the frames read so far. Only for a seekable source.
  void seek(double seconds, Landing landing);
  // How many frames of lead-in later seeks fetch.
  void set_lead_in(int frames) { lead_in_frames_ = frames; }
  // While it is recorded, a stream keeps its sound, and the frames that the network delivers in a burst.
  void set_recorded(bool recorded);
  // This recording's own. Null until the first frame after set_recorded(true) is read.
  std::shared_ptr<SideStreams> side_streams() const;
  // Null until the first frame is read, and for an input that is not to be heard.
  std::shared_ptr<AudioSource> audio() const;

 private:
  struct Seek {
    double seconds = 0;
    Landing landing = Landing::kAtOrAfter;
  };

  void run(const std::stop_token& stop);
  void serve(Source& source, const std::stop_token& stop);
  void read_until_seek(Source& source, const std::optional<Seek>& request, const std::stop_token& stop);
  bool reconnects(const SourceInfo& info) const;
  void open_audio(Source& source);
  void follow_recording(Source& source);
  bool deliver(FedFrame fed, const std::stop_token& stop);
  void fail(InputState::Phase phase, const char* message);
  void change(const std::function<void()>& write);

  PlayerInput input_;
  Notify warn_;
  std::function<void()> changed_;

  std::atomic<int> lead_in_frames_ = 0;
  std::int64_t frames_read_ = 0;
  bool has_opened_audio_ = false;

  mutable std::mutex mutex_;
  std::condition_variable_any wanted_;
  InputState state_{.phase = InputState::Phase::kOpening};
  std::deque<FedFrame> queue_;
  std::optional<Seek> seek_;
  bool finished_ = false;
  bool recorded_ = false;
  std::shared_ptr<SideStreams> side_streams_;
  std::shared_ptr<AudioSource> audio_;

  std::jthread duration_finder_;
  std::jthread reader_;
};

}  // namespace whet
