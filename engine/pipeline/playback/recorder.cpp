#include "pipeline/playback/recorder.h"

#include <utility>

namespace whet {

void Recorder::start(WriterOptions options) {
  if (is_recording()) return;
  // The last recording may still be writing its sound, so this one needs its own.
  feed_.set_recorded(false);
  options.frame_rate = feed_.state().info.frame_rate;
  options.warn = warn_;
  options.recording = true;
  options.trimmed = true;
  wanted_ = std::move(options);
  feed_.set_recorded(true);
}

void Recorder::write(const Frame& frame, const SourceInfo& info) {
  if (wanted_) {
    open(frame, info);
  } else if (is_recording() &&
             (frame.planes[0].format() != format_.first_plane() || frame.pixel_aspect != format_.pixel_aspect)) {
    stop();
    warn_("the recording has ended, since the picture changed its size; start another");
  }
  sinks_.write(frame);
}

void Recorder::open(const Frame& first, const SourceInfo& info) {
  // A file's tracks are fixed by its first frame, so that frame waits for the sound.
  wanted_->side_streams = feed_.side_streams();
  if (info.has_sound && !wanted_->side_streams) return;
  const WriterOptions options = *std::exchange(wanted_, std::nullopt);
  format_ = format_of(first);
  try {
    queue_ = sinks_.add(std::make_unique<Writer>(options), WhenFull::kDrop,
                        [this, path = options.output](const SinkReport& outcome) { report(path, outcome); });
  } catch (const Error&) {
    report(options.output, {.failure = std::current_exception()});
  }
}

void Recorder::stop() {
  if (const auto unopened = std::exchange(wanted_, std::nullopt)) {
    report(unopened->output,
           {.failure = std::make_exception_ptr(Error("nothing was recorded, because no frame arrived"))});
  }
  if (queue_) queue_->close();
}

void Recorder::report(const std::string& path, const SinkReport& report) const {
  Recording recording{.path = path, .frames = report.frames_written, .frames_lost = report.frames_dropped};
  try {
    if (report.failure) std::rethrow_exception(report.failure);
  } catch (const std::exception& error) {
    recording.failure = error.what();
  }
  ended_(std::move(recording));
}

}  // namespace whet
