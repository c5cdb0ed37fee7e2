#include "pipeline/playback/recorder.h"

#include <utility>

namespace whet {
namespace {

// Enough for an encoder's start, and little enough that a crash loses well under two seconds.
constexpr std::size_t kWaitingFrames = 12;

}  // namespace

Recorder::Recorder(WriterOptions options, std::function<void(Recording)> ended)
    : queue_(kWaitingFrames), thread_([this, options = std::move(options), ended = std::move(ended)]() mutable {
        run(std::move(options), ended);
      }) {}

void Recorder::add(Frame frame, std::shared_ptr<SideStreams> side_streams) {
  if (active_ && !queue_.try_push({std::move(frame), std::move(side_streams)})) ++frames_lost_;
}

void Recorder::stop() {
  active_ = false;
  queue_.close();
}

void Recorder::run(WriterOptions options, const std::function<void(Recording)>& ended) {
  Recording recording{.path = options.output};
  options.recording = true;
  options.trimmed = true;
  try {
    std::optional<Waiting> next = queue_.pop();
    if (!next) throw Error("nothing was recorded, because no frame arrived");
    options.side_streams = next->side_streams;
    Writer writer(std::move(options));
    for (; next; next = queue_.pop()) {
      writer.write(next->frame);
      ++recording.frames;
    }
    writer.finish();
  } catch (const std::exception& error) {
    recording.failure = error.what();
  }
  stop();
  recording.frames_lost = frames_lost_;
  ended(std::move(recording));
}

}  // namespace whet
