#include "pipeline/sink_queue.h"

#include <utility>

#include "core/parallel.h"

namespace whet {
namespace {

// Where frames would be lost: enough for an encoder's start, and little enough that a crash loses well under two
// seconds.
constexpr std::size_t capacity_for(WhenFull when_full) { return when_full == WhenFull::kDrop ? 12 : 3; }

}  // namespace

SinkQueue::SinkQueue(std::unique_ptr<Sink> sink, WhenFull when_full, Ended ended)
    : sink_(std::move(sink)), when_full_(when_full), ended_(std::move(ended)), waiting_(capacity_for(when_full)) {
  if (when_full == WhenFull::kDrop || thread_count() > 1) thread_ = std::jthread([this] { drain(); });
}

SinkQueue::~SinkQueue() {
  abandoned_ = takes_frames_.load();
  waiting_.close();
}

void SinkQueue::write(Frame frame) {
  if (!takes_frames_) return;
  if (!thread_.joinable()) {
    pass_on(frame);
  } else if (when_full_ == WhenFull::kWait) {
    waiting_.push(std::move(frame));
  } else if (!waiting_.try_push(std::move(frame))) {
    ++frames_dropped_;
  }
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
    sink_->write(frame);
    ++report_.frames_written;
    return true;
  } catch (...) {
    end(std::current_exception());
    return false;
  }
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
