// All the sinks that one chain feeds, each behind a queue of its own.
#pragma once

#include <memory>
#include <vector>

#include "pipeline/sink_queue.h"

namespace whet {

// A sink that is waited for is one that the job cannot do without, so its failure is thrown. One that drops frames
// reports only to its own `ended`, and disturbs no other.
class SinkGroup {
 public:
  // The queue may be closed early, by whoever keeps it.
  std::shared_ptr<SinkQueue> add(std::unique_ptr<Sink> sink, WhenFull when_full, SinkQueue::Ended ended = {});

  // The sinks share the frame's samples.
  void write(const Frame& frame);
  // Waits until every sink has finished.
  void finish(const SinkEnding& ending);

 private:
  std::vector<std::shared_ptr<SinkQueue>> queues_;
};

}  // namespace whet
