#include "pipeline/playback/transport.h"

#include <algorithm>
#include <utility>

namespace whet {
namespace {

// A hiccup shorter than this is made up for by hurrying, and costs no frame.
constexpr std::chrono::milliseconds kTolerableLateness{120};
// With audio, a frame that is later than this is out of step.
constexpr std::chrono::milliseconds kLatenessInStep{15};
// The audio goes on through a stall of up to this, and the picture catches up.
constexpr std::chrono::milliseconds kLongestStall{1000};
// A held key asks for steps faster than a long group of pictures can be decoded backwards.
constexpr int kMostWaitingSteps = 8;

Transport::Clock::duration as_duration(double seconds) {
  // A damaged file can claim any time, and the clock holds only a few centuries.
  constexpr double kLongest = 1e9;
  return std::chrono::duration_cast<Transport::Clock::duration>(
      std::chrono::duration<double>(std::clamp(seconds, -kLongest, kLongest)));
}

}  // namespace

double end_time(const Frame& frame, const SourceInfo& info) {
  const double length = frame.duration > 0 ? static_cast<double>(frame.duration) * frame.time_base.value()
                                           : 1 / std::max(info.frame_rate.value(), 1.0);
  return frame.seconds() + length;
}

void Transport::set_playing(bool playing) {
  if (playing == playing_) return;
  playing_ = playing;
  begin_passage();
  if (!playing) return;
  wanted_steps_ = 0;
  const bool outside = shown_from_ < marks_.in - kTimeSlack || past_out_mark(shown_until_);
  const bool at_end = reloading_ ? ended_ : !next_ && feed_.exhausted();
  restart_ = !wanted_time_ && (!landing_ || reloading_) && (outside || at_end);
  // What a live source sent during the pause was not dropped.
  if (info_.live()) landing_ = true;
}

void Transport::seek(double seconds) {
  wanted_time_ = std::max(seconds, 0.0);
  wanted_steps_ = 0;
  restart_ = false;
}

void Transport::step(int frames) {
  set_playing(false);
  wanted_steps_ = std::clamp(wanted_steps_ + frames, -kMostWaitingSteps, kMostWaitingSteps);
}

bool Transport::reload() {
  if (!info_.has_timeline()) return false;
  feed_.seek(shown_from_, Landing::kAtOrAfter);
  next_.reset();
  landing_ = reloading_ = true;
  return true;
}

std::optional<Passage> Transport::passage() const {
  if (!playing_ || landing_ || restart_ || wanted_time_) return std::nullopt;
  return Passage{.number = passage_.number, .from = passage_.from, .until = marks_.out};
}

void Transport::begin_passage() {
  passage_ = {.number = passage_.number + 1, .from = shown_from_};
  origin_.reset();
  follows_audio_ = false;
}

void Transport::follow_audio(std::optional<Clock::time_point> origin) {
  follows_audio_ = origin.has_value();
  if (origin) origin_ = origin;
}

// One slow frame, such as the first after a change, says nothing of the next.
void Transport::note_work(Clock::duration taken) { usual_work_ = std::min(std::exchange(last_work_, taken), taken); }

Transport::Cue Transport::next(const SourceInfo& info, Clock::time_point now) {
  info_ = info;
  if (landing_ && !next_ && feed_.exhausted()) {
    landing_ = reloading_ = false;
    wanted_steps_ = std::min(wanted_steps_, 0);
  }
  if (!landing_) begin_request();
  if (!landing_ && !playing_) return {};
  const bool is_filtered = next_.has_value();
  if (!next_) {
    next_ = feed_.take();
    ++serial_;
  }
  if (!next_) return playing_ && feed_.exhausted() ? reach_end(now) : Cue{};
  if (landing_ || info_.live()) return {.fed = &*next_, .due = now, .serial = serial_, .reloaded = reloading_};
  if (past_out_mark(next_->frame.seconds())) return reach_end(now);
  drop_late_frames(now, is_filtered);
  return {.fed = &*next_, .due = due_at(next_->frame.seconds(), now), .serial = serial_};
}

void Transport::advance() {
  shown_from_ = next_->frame.seconds();
  shown_until_ = end_time(next_->frame, info_);
  const bool landed = std::exchange(landing_, false);
  if (landed || next_->jump) begin_passage();
  if (!landed) dropped_ += next_->frame.lost_before;
  if (!std::exchange(reloading_, false)) ended_ = false;
  next_.reset();
}

int Transport::take_dropped_count() { return std::exchange(dropped_, 0); }

void Transport::begin_request() {
  if (std::exchange(restart_, false) && info_.has_timeline()) {
    jump_to(marks_.in, Landing::kAtOrAfter);
  } else if (const auto time = std::exchange(wanted_time_, std::nullopt); time && info_.has_timeline()) {
    jump_to(*time + 4 * kTimeSlack, Landing::kBefore);
  } else if (wanted_steps_ > 0) {
    --wanted_steps_;
    landing_ = next_ || !feed_.exhausted();
    if (!landing_) wanted_steps_ = 0;
  } else if (wanted_steps_ < 0) {
    wanted_steps_ = info_.has_timeline() ? wanted_steps_ + 1 : 0;
    if (info_.has_timeline()) jump_to(shown_from_, Landing::kBefore);
  }
}

void Transport::jump_to(double seconds, Landing landing) {
  feed_.seek(seconds, landing);
  next_.reset();
  landing_ = true;
  ended_ = false;
}

void Transport::drop_late_frames(Clock::time_point now, bool is_filtered) {
  const auto lateness = [&] { return now - due_at(next_->frame.seconds(), now); };
  const auto is_too_late = [&] {
    if (!follows_audio_) return lateness() > kTolerableLateness;
    return lateness() + (is_filtered ? Clock::duration() : usual_work_) > kLatenessInStep;
  };
  for (auto time = feed_.next_time(); time && !past_out_mark(*time) && is_too_late(); time = feed_.next_time()) {
    next_ = feed_.take();
    is_filtered = false;
    ++serial_;
    ++dropped_;
  }
  // With nothing newer to show, decoding itself is too slow, and slow motion is the best there is.
  const Clock::duration excess = lateness() - (follows_audio_ ? kLongestStall : kTolerableLateness);
  if (excess <= Clock::duration::zero()) return;
  *origin_ += excess;
  if (follows_audio_) {
    shown_from_ = next_->frame.seconds();
    begin_passage();
  }
}

Transport::Cue Transport::reach_end(Clock::time_point now) {
  if (info_.has_timeline()) {
    if (const auto due = due_at(shown_until_, now); due > now) return {.due = due};
    // A failure, or marks with no frame between them, would loop without ever showing one.
    if (looping_ && shown_until_ > marks_.in + kTimeSlack && feed_.state().failure.empty()) {
      jump_to(marks_.in, Landing::kAtOrAfter);
      shown_until_ = marks_.in;
      return {};
    }
  }
  playing_ = false;
  ended_ = true;
  return {};
}

Transport::Clock::time_point Transport::due_at(double seconds, Clock::time_point now) {
  if (!origin_) origin_ = now - as_duration(shown_from_);
  return *origin_ + as_duration(seconds);
}

}  // namespace whet
