#include "pipeline/playback/frame_feed.h"

#include <chrono>
#include <utility>

#include "core/sleep.h"
#include "devices/camera/camera.h"
#include "pipeline/lead_in.h"

namespace whet {
namespace {

using Phase = InputState::Phase;

constexpr std::size_t kFramesAhead = 6;
constexpr std::size_t kLongestBurst = 30;
constexpr std::chrono::milliseconds kReconnectInterval{500};

}  // namespace

FrameFeed::FrameFeed(PlayerInput input, Notify warn, std::function<void()> changed)
    : input_(std::move(input)),
      warn_(std::move(warn)),
      changed_(std::move(changed)),
      reader_([this](const std::stop_token& stop) { run(stop); }) {}

InputState FrameFeed::state() const {
  const std::scoped_lock lock(mutex_);
  return state_;
}

std::optional<FedFrame> FrameFeed::take() {
  const std::scoped_lock lock(mutex_);
  if (queue_.empty()) return std::nullopt;
  FedFrame fed = std::move(queue_.front());
  queue_.pop_front();
  wanted_.notify_all();
  return fed;
}

std::optional<double> FrameFeed::next_time() const {
  const std::scoped_lock lock(mutex_);
  return queue_.empty() ? std::nullopt : std::optional(queue_.front().frame.seconds());
}

bool FrameFeed::exhausted() const {
  const std::scoped_lock lock(mutex_);
  return finished_ && queue_.empty();
}

void FrameFeed::seek(double seconds, Landing landing) {
  const std::scoped_lock lock(mutex_);
  seek_ = {.seconds = seconds, .landing = landing};
  queue_.clear();
  finished_ = false;
  wanted_.notify_all();
}

void FrameFeed::set_recorded(bool recorded) {
  const std::scoped_lock lock(mutex_);
  recorded_ = recorded;
  if (!recorded) side_streams_.reset();
}

std::shared_ptr<SideStreams> FrameFeed::side_streams() const {
  const std::scoped_lock lock(mutex_);
  return side_streams_;
}

std::shared_ptr<AudioSource> FrameFeed::audio() const {
  const std::scoped_lock lock(mutex_);
  return audio_;
}

bool FrameFeed::reconnects(const SourceInfo& info) const {
  return input_.reconnects_streams && info.kind == SourceKind::kStream;
}

void FrameFeed::run(const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    try {
      serve(*input_.open(stop, warn_), stop);
      return;
    } catch (const std::exception& error) {
      const auto* camera = dynamic_cast<const CameraError*>(&error);
      const bool unplugged = camera != nullptr && camera->cause() == CameraError::Cause::kUnplugged;
      // A camera that has just come back may be busy or forbidden until the system has set it up.
      const InputState before = state();
      if (!unplugged && before.phase != Phase::kUnplugged && !reconnects(before.info)) {
        fail(Phase::kFailed, error.what());
        return;
      }
      fail(Phase::kUnplugged, error.what());
    }
    sleep_for(kReconnectInterval, stop);
  }
}

void FrameFeed::serve(Source& source, const std::stop_token& stop) {
  const SourceInfo info = source.info();
  has_opened_audio_ = false;
  change([&] { state_ = {.phase = Phase::kOpen, .info = info}; });
  if (!info.seekable || info.live()) {
    read_until_seek(source, std::nullopt, stop);
    return;
  }
  if (!info.duration && info.kind == SourceKind::kClip && input_.find_duration) {
    duration_finder_ = std::jthread([this](const std::stop_token& cancel) {
      try {
        const double duration = input_.find_duration(cancel);
        change([&] { state_.info.duration = duration; });
      } catch (const std::exception& error) {
        if (!cancel.stop_requested()) warn_(error.what());
      }
    });
  }
  std::optional<Seek> request;
  while (true) {
    try {
      read_until_seek(source, request, stop);
    } catch (const std::exception& error) {
      fail(Phase::kFailed, error.what());
    }
    std::unique_lock lock(mutex_);
    if (!wanted_.wait(lock, stop, [&] { return seek_.has_value(); }) || stop.stop_requested()) return;
    request = std::exchange(seek_, std::nullopt);
    state_.phase = Phase::kOpen;
    state_.failure.clear();
  }
}

void FrameFeed::read_until_seek(Source& source, const std::optional<Seek>& request, const std::stop_token& stop) {
  LeadInReader reader(source);
  std::vector<Frame> lead_in;
  if (request) lead_in = reader.seek(request->seconds, request->landing, lead_in_frames_);
  const bool look_ahead = source.info().seekable && !source.info().live();
  bool jump = true;
  for (std::optional<Frame> frame = reader.read(); frame; jump = false) {
    std::optional<Frame> following = look_ahead ? reader.read() : std::nullopt;
    if (following && following->timestamp > frame->timestamp) frame->duration = following->timestamp - frame->timestamp;
    open_audio(source);
    if (source.info().kind == SourceKind::kStream) follow_recording(source);
    FedFrame fed{
        .frame = std::move(*frame), .jump = jump, .number = frames_read_++, .lead_in = std::exchange(lead_in, {})};
    if (!deliver(std::move(fed), stop)) return;
    frame = look_ahead ? std::move(following) : reader.read();
  }
  if (reconnects(source.info())) throw Error("{}: the stream has ended", source.info().name);
  change([&] { finished_ = !seek_; });
}

void FrameFeed::open_audio(Source& source) {
  if (std::exchange(has_opened_audio_, true) || !input_.open_speaker) return;
  std::shared_ptr<AudioSource> audio = source.open_audio();
  const std::scoped_lock lock(mutex_);
  audio_ = std::move(audio);
}

void FrameFeed::follow_recording(Source& source) {
  const std::scoped_lock lock(mutex_);
  if (!recorded_) {
    source.drop_side_streams();
  } else if (!side_streams_) {
    side_streams_ = source.keep_side_streams();
  }
}

bool FrameFeed::deliver(FedFrame fed, const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  if (!state_.info.live()) wanted_.wait(lock, stop, [&] { return seek_ || queue_.size() < kFramesAhead; });
  if (seek_ || stop.stop_requested()) return false;
  const bool was_empty = queue_.empty();
  queue_.push_back(std::move(fed));
  const std::size_t kept = recorded_ && state_.info.kind == SourceKind::kStream ? kLongestBurst : 1;
  while (state_.info.live() && queue_.size() > kept) {
    queue_[1].jump = queue_[1].jump || queue_[0].jump;
    queue_[1].frame.lost_before += queue_[0].frame.lost_before + 1;
    queue_.pop_front();
  }
  lock.unlock();
  if (was_empty) changed_();
  return true;
}

void FrameFeed::fail(Phase phase, const char* message) {
  change([&] {
    state_.phase = phase;
    state_.failure = message;
    finished_ = phase == Phase::kFailed && !seek_;
  });
}

void FrameFeed::change(const std::function<void()>& write) {
  {
    const std::scoped_lock lock(mutex_);
    write();
  }
  changed_();
}

}  // namespace whet
