#include "ui/model/session.h"

#include <QFileInfo>
#include <algorithm>
#include <cmath>
#include <utility>

namespace whet::ui {

Session::Session(Events& events, Preferences& preferences, Cameras& cameras)
    : events_(events),
      preferences_(preferences),
      cameras_(cameras),
      player_([this] { events_.dispatcher.post([this] { take_news(); }); }) {}

void Session::set_source_options(const SourceOptions& options) {
  source_options_ = options;
  usual_deinterlace_ = options.deinterlace;
}

void Session::set_deinterlace(Deinterlace mode) {
  source_options_.deinterlace = mode;
  if (!input_.empty()) reopen();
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
  if (!input_.empty() && input != input_) source_options_.deinterlace = usual_deinterlace_;
  forget_input();
  input_ = input;
  status_.input.phase = InputState::Phase::kOpening;
  PlayerInput played = cameras_.begin_input(input_, source_options_);
  played.reconnects_streams = reconnects_streams_;
  player_.open(std::move(played));
  input_changed();
  events_.changed();
}

void Session::reopen() {
  const bool playing = status_.playing;
  const double seconds = wanted_position();
  resuming_ = has_timeline();
  open(input_, source_options_.camera);
  if (!std::exchange(resuming_, false)) return;
  player_.set_playing(playing);
  player_.seek(seconds);
}

void Session::close() {
  leave_input([this] {
    source_options_.deinterlace = usual_deinterlace_;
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
  awaited_ = std::make_shared<int>();
  for (const char* topic : {"input", "chain", "warning"}) events_.notice({.topic = topic});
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

void Session::take_news() {
  PlayerNews news = player_.take_news();
  counts_.dropped += news.frames_dropped;
  const bool first_preview = news.preview && !preview_;
  if (news.preview) {
    const bool new_size =
        preview_ && preview_->original.planes[0].format() != news.preview->original.planes[0].format();
    preview_ = std::move(news.preview);
    if (new_size) resized();
    if (first_preview) events_.changed();
    preview_changed();
  }
  for (const PreviewMeasurement& measurement : news.measurements) {
    ++counts_.measured;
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
  if (status_.chain_failure != before.chain_failure) chain_failed(status_.chain_failure);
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
