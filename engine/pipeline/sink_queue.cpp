#include "pipeline/sink_queue.h"

#include <fmt/core.h>

#include <utility>

#include "core/parallel.h"
#include "core/steady_time.h"

namespace whet {
namespace {

// Where frames would be lost: enough for an encoder's start, and little enough that a crash loses well under two
// seconds.
constexpr std::size_t capacity_for(WhenFull when_full) { return when_full == WhenFull::kWait ? 3 : 12; }

}  // namespace

std::string describe_lost_frames(std::int64_t lost, std::int64_t kept) {
  return fmt::format(
      "{} of {} frames were lost, since the camera or this computer did not keep up; try a smaller camera mode or "
      "fewer filters",
      lost, lost + kept);
}

SinkQueue::SinkQueue(std::unique_ptr<Sink> sink, WhenFull when_full, Ended ended)
    : sink_(std::move(sink)), when_full_(when_full), ended_(std::move(ended)), waiting_(capacity_for(when_full)) {
  if (when_full != WhenFull::kWait || thread_count() > 1) thread_ = std::jthread([this] { drain(); });
}

SinkQueue::~SinkQueue() {
  abandoned_ = takes_frames_.load();
  waiting_.close();
}

void SinkQueue::write(Frame frame) {
  if (!takes_frames_) return;
  if (frames_accepted_ > 0) frames_dropped_ += frame.lost_before;
  if (!thread_.joinable()) {
    pass_on(frame);
  } else if (when_full_ != WhenFull::kDrop) {
    waiting_.push(std::move(frame));
  } else if (!waiting_.try_push(std::move(frame))) {
    ++frames_dropped_;
    return;
  }
  ++frames_accepted_;
}

void SinkQueue::close(SinkEnding ending) {
  if (!takes_frames_.exchange(false)) return;
  ending_ = std::move(ending);
  waiting_.close();
  if (!thread_.joinable()) finish();
}

const SinkReport& SinkQueue::wait() {
  if (thread_.joinable()) thread_.join();
  return report_;
}

void SinkQueue::drain() {
  while (const std::optional<Frame> frame = waiting_.pop()) {
    if (abandoned_ || !pass_on(*frame)) return;
  }
  if (!abandoned_) finish();
}

bool SinkQueue::pass_on(const Frame& frame) {
  try {
    const double began = steady_seconds();
    sink_->write(frame);
    // The first frame also opens the encoder.
    if (++report_.frames_written > 1 && when_full_ != WhenFull::kWait) hurry_if_behind(frame, steady_seconds() - began);
    return true;
  } catch (...) {
    end(std::current_exception());
    return false;
  }
}

// A stream's burst fills the queue too, so the sink must also be slower than real time.
void SinkQueue::hurry_if_behind(const Frame& frame, double seconds_taken) {
  constexpr int kSpellFrames = 6;
  constexpr int kLongBacklog = 3;
  spell_.taken += seconds_taken;
  spell_.lasting += static_cast<double>(frame.duration) * frame.time_base.value();
  if (++spell_.frames < kSpellFrames) return;
  const Spell spell = std::exchange(spell_, {});
  if (frames_accepted_ - report_.frames_written >= kLongBacklog && spell.taken > spell.lasting) sink_->hurry();
}

void SinkQueue::finish() {
  std::exception_ptr failure;
  try {
    sink_->finish(ending_);
  } catch (...) {
    failure = std::current_exception();
  }
  end(failure);
}

void SinkQueue::end(const std::exception_ptr& failure) {
  takes_frames_ = false;
  waiting_.close();
  sink_.reset();
  report_.failure = failure;
  report_.frames_dropped = frames_dropped_;
  if (ended_) ended_(report_);
  has_ended_ = true;
}

}  // namespace whet
