#include "pipeline/sink_group.h"

#include <utility>

namespace whet {
namespace {

void pass_on_failure(SinkQueue& queue) {
  if (queue.when_full() == WhenFull::kDrop || queue.takes_frames()) return;
  if (const std::exception_ptr& failure = queue.wait().failure) std::rethrow_exception(failure);
}

}  // namespace

std::shared_ptr<SinkQueue> SinkGroup::add(std::unique_ptr<Sink> sink, WhenFull when_full, SinkQueue::Ended ended) {
  return queues_.emplace_back(std::make_shared<SinkQueue>(std::move(sink), when_full, std::move(ended)));
}

void SinkGroup::write(const Frame& frame) {
  for (const auto& queue : queues_) {
    queue->write(frame);
    pass_on_failure(*queue);
  }
  std::erase_if(queues_, [](const auto& queue) { return queue->when_full() == WhenFull::kDrop && queue->has_ended(); });
}

void SinkGroup::finish(const SinkEnding& ending) {
  for (const auto& queue : queues_) queue->close(ending);
  for (const auto& queue : queues_) queue->wait();
  for (const auto& queue : queues_) pass_on_failure(*queue);
}

}  // namespace whet
