// Runs stages where they run best: on the CPU, or as a batch on an accelerator that has won its race.
#pragma once

#include <string>
#include <vector>

#include "filters/chain_plan.h"
#include "filters/chain_runner.h"

namespace whet {

// One frame's way through a chain.
struct ChainPass {
  RunOptions options;
  int frames_early = 0;    // for a frame of the lead-in, how far it is before the first that is wanted
  bool luma_only = false;  // the result may be a grey frame
};

class StageDispatcher {
 public:
  explicit StageDispatcher(Backends backends) : backends_(std::move(backends)) {}

  // Gives each slot its accelerator, or none. They must stay until the next call, or until release().
  // A `lone_still` may never be run again, so it is not worth a race.
  void assign(ChainSlots slots, const FrameFormat& format, bool lone_still);
  // An accelerator that gave up is tried again only with other filters, or at another format.
  void release(bool same_filters);

  // The slots share an accelerator, or have none, and only the first may read colour. Throws Error.
  PendingFrame run(ChainSlots slots, const Frame& frame, ChainPass pass);

  std::string describe() const;

 private:
  const Accelerator* accelerator_for(const FilterSpec& filter) const;
  void time_both_ways(ChainSlots slots, const Frame& frame, ChainPass& pass);
  PendingFrame run_batch(ChainSlots slots, const Frame& frame, const ChainPass& pass);
  PendingFrame run_in_two(ChainSlot& lead, const Handover& handover);
  Frame run_on_cpu(ChainSlots slots, Frame frame, const ChainPass& pass);
  PendingFrame guarded(PendingFrame result, ChainSlots slots, const Frame& frame);
  void give_up(const Accelerator& accelerator, const Frame& frame, const std::string& cause);
  RunContext context_for(ChainSlots slots, const ChainPass& pass) const;

  Backends backends_;
  ChainSlots all_;
  FrameFormat format_;
  bool lone_still_ = false;
  std::string refusal_;  // why an accelerator cannot take this chain at format_
  std::vector<const Stage*> batch_;
  TransparencyFiller filler_;
};

}  // namespace whet
