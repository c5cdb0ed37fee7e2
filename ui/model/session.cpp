#include "ui/model/session.h"

#include <QFileInfo>
#include <algorithm>
#include <cmath>
#include <utility>

#include "pipeline/playback/transport.h"

namespace whet::ui {

Session::Session(Events& events, Preferences& preferences, Cameras& cameras, ChainDocument& document)
    : events_(events), preferences_(preferences), cameras_(cameras), document_(document), player_([this] {
        events_.dispatcher.post([this] { take_news(); });
      }) {
  document.edited.connect(&lifetime_, [this] { send_processing(); });
  send_processing();
}

void Session::open(const std::string& input, const CameraRequest& mode) {
  leave_input([this, input, mode] { begin_input(input, mode); });
}

void Session::leave_input(const std::function<void()>& leave) {
  if (!status_.recording) {
    leave();
    return;
  }
  events_.ask({.text = "This ends the recording. What has been recorded so far is kept.",
               .verb = "End the recording",
               .go_ahead = leave});
}

void Session::begin_input(const std::string& input, const CameraRequest& mode) {
  source_options_.camera = mode;
  forget_input();
  input_ = input;
  status_.input.phase = InputState::Phase::kOpening;
  PlayerInput played = cameras_.begin_input(input_, source_options_);
  played.reconnects_streams = reconnects_streams_;
  player_.open(std::move(played));
  set_looping(input_ == "demo" || preferences_.get("loop").toBool());
  // Reducing a picture hides its sharpness, and the demo is there to show it.
  if (input_ == "demo") present([](Presentation& shown) { shown.viewport.zoom = 1; });
  input_changed();
}

void Session::reopen() {
  const bool resume = has_timeline();
  const bool playing = status_.playing;
  const bool looping = looping_;
  const double seconds = wanted_position();
  const Marks marks = marks_;
  const Viewport viewport = presentation_.viewport;
  open(input_, source_options_.camera);
  if (!resume) return;
  player_.set_playing(playing);
  player_.seek(seconds);
  set_marks(marks);
  set_looping(looping);
  present([&](Presentation& shown) { shown.viewport = viewport; });
}

void Session::close() {
  leave_input([this] {
    forget_input();
    cameras_.begin_input({}, {});
    player_.close();
    input_changed();
    events_.changed();
  });
}

void Session::forget_input() {
  input_.clear();
  status_ = {};
  preview_.reset();
  marks_ = {};
  awaited_ = std::make_shared<int>();
  region_.reset();
  following_ = false;
  present([](Presentation& shown) {
    shown.viewport.zoom.reset();
    shown.viewport.centre_x = shown.viewport.centre_y = 0.5;
  });
  for (const char* topic : {"input", "chain", "warning"}) events_.notice({.topic = topic});
}

void Session::set_backend(Backend backend) {
  backend_ = backend;
  send_processing();
  events_.changed();
}

void Session::send_processing() {
  player_.set_processing({.chain = document_.applied(), .pinned = document_.applied_pinned(), .backend = backend_});
}

void Session::present(const std::function<void(Presentation&)>& change) {
  const Presentation before = presentation_;
  change(presentation_);
  if (presentation_ == before) return;
  player_.set_presentation(presentation_);
  events_.changed();
}

void Session::set_looping(bool looping) {
  looping_ = looping;
  player_.set_looping(looping);
  events_.changed();
}

void Session::set_marks(const Marks& marks) {
  marks_ = marks;
  player_.set_marks(marks);
  events_.changed();
}

double Session::wanted_position() const {
  const std::optional<double> destination = has_timeline() ? player_.destination() : std::nullopt;
  return destination ? std::clamp(*destination, 0.0, info().duration.value_or(HUGE_VAL)) : position();
}

void Session::when_arrived(const Task& task) {
  if (!has_timeline() || (!player_.moving() && *awaited_ == 0)) {
    // The frame may have arrived, and not yet been fetched.
    if (has_timeline()) take_news();
    task();
    return;
  }
  ++*awaited_;
  player_.when_arrived([this, task, awaited = awaited_] {
    events_.dispatcher.post([this, task, awaited] {
      --*awaited;
      if (awaited == awaited_) task();
      player_.carry_on();
    });
  });
}

void Session::mark_in() {
  when_arrived([this] {
    const bool before_out = marks_.out && position() < *marks_.out - kTimeSlack;
    set_marks({.in = position(), .out = before_out ? marks_.out : std::nullopt});
  });
}

void Session::mark_out() {
  when_arrived([this] {
    if (!preview_) return;
    set_marks(
        {.in = marks_.in <= position() + kTimeSlack ? marks_.in : 0, .out = end_time(preview_->original, info())});
  });
}

void Session::set_region(const std::optional<Rect>& region, bool follow) {
  region_ = region;
  following_ = follow && region;
  player_.set_region(region_, following_);
  events_.changed();
}

void Session::take_news() {
  PlayerNews news = player_.take_news();
  counts_.dropped += news.frames_dropped;
  const bool first_preview = news.preview && !preview_;
  if (news.preview) {
    const bool resized = preview_ && preview_->original.planes[0].format() != news.preview->original.planes[0].format();
    preview_ = std::move(news.preview);
    // A region is in the pixels of the old size.
    if (resized && region_) set_region(std::nullopt, false);
    if (first_preview) events_.changed();
    preview_changed();
  }
  for (const PreviewMeasurement& measurement : news.measurements) {
    ++counts_.measured;
    const std::optional<Rect>& found = measurement.region;
    if (following_ && found && found->width == region_->width && found->height == region_->height) region_ = found;
    measured(measurement);
  }
  for (const StageIllustration& illustration : news.illustrations) illustrated(illustration);
  for (const std::string& warning : news.warnings) {
    events_.notice({.kind = Notice::Kind::kWarning, .text = qt(warning), .topic = "warning"});
  }
  if (news.status != status_) accept_status(std::move(news.status));
  if (!news.audio_failure.empty()) audio_failed(news.audio_failure);
  for (const Recording& recording : news.recordings) recorded(recording);
}

void Session::accept_status(PlayerStatus status) {
  const PlayerStatus before = std::exchange(status_, std::move(status));
  if (status_.input.phase != before.input.phase) report_input();
  if (status_.chain_failure != before.chain_failure) {
    const QString failure = qt(status_.chain_failure);
    Notice notice{.kind = Notice::Kind::kError,
                  .text = failure.isEmpty() ? failure : "Not sharpening: " + failure,
                  .topic = "chain"};
    if (backend_ == Backend::kGl || backend_ == Backend::kCuda) {
      notice.remedy_name = "Use the processor";
      notice.remedy = [this] { set_backend(Backend::kCpu); };
    }
    events_.notice(notice);
  }
  events_.changed();
}

void Session::report_input() {
  Notice notice{.kind = Notice::Kind::kError, .text = qt(status_.input.failure), .topic = "input"};
  if (status_.input.phase == InputState::Phase::kUnplugged) {
    const bool is_stream = info().kind == SourceKind::kStream;
    notice.text += is_stream ? "\nWhet keeps trying to reconnect." : "\nThe picture comes back when the camera does.";
  } else if (status_.input.phase == InputState::Phase::kFailed) {
    notice.remedy_name = "Try again";
    notice.remedy = [this] { reopen(); };
  } else if (const QFileInfo file(qt(input_)); status_.input.phase == InputState::Phase::kOpen && file.isFile()) {
    preferences_.add_recent_file(file.absoluteFilePath());
  }
  events_.notice(notice);
}

}  // namespace whet::ui
