// What each stage of a chain is to give, and to keep, worked out before any of them runs.
#pragma once

#include <optional>
#include <span>

#include "filters/backend.h"
#include "filters/race.h"
#include "filters/stage_runner.h"

namespace whet {

// A race, and the work that it was about.
struct RaceRecord {
  std::size_t stages = 0;
  PlaneFormat format;
  Race race;
};

// A stage in a runner.
struct ChainSlot {
  const Stage& stage() const { return cpu.stage(); }
  const FilterSpec& spec() const { return *stage().filter; }
  bool reads_luma() const { return spec().reads == Reads::kLuma; }

  StageRunner cpu;

  // The plan.
  int depth = 0;  // that is wanted of its result
  int frames_needed_later = 0;

  // The dispatcher's.
  const Accelerator* accelerator = nullptr;
  Accelerator::Batch batch;          // in the first of consecutive slots that share an accelerator
  Accelerator::Batch later_batch;    // for the rest of those, if this stage is finished on the CPU
  std::optional<RaceRecord> timing;  // likewise
  Backend ran_on = Backend::kCpu;
  double milliseconds = 0;
};

using ChainSlots = std::span<ChainSlot* const>;

// Fills in the plan of slots that run in this order. Throws Error if a stage's result would pass the limits.
void plan_chain(ChainSlots slots, const FrameFormat& input, bool still);

}  // namespace whet
