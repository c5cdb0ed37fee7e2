#include "filters/chain_plan.h"

#include <algorithm>
#include <ranges>

#include "core/error.h"
#include "core/limits.h"

namespace whet {
namespace {

FrameFormat checked_output(const Stage& stage, const FrameFormat& in, bool still) {
  if (stage.filter->output_format == nullptr) return in;
  const FrameFormat out = stage.filter->output_format(stage.settings, in);
  const bool too_long = !still && std::max(out.width, out.height) > kMaxVideoSide;
  if (too_long || std::int64_t{out.width} * out.height > kMaxPixels) {
    throw Error("{}: {}x{} would become {}x{}, past the limit of {} pixels a {}; ask for a smaller size",
                stage.filter->name, in.width, in.height, out.width, out.height, too_long ? kMaxVideoSide : kMaxPixels,
                too_long ? "side" : "picture");
  }
  return out;
}

}  // namespace

void plan_chain(ChainSlots slots, const FrameFormat& input, bool still) {
  FrameFormat passed_on = input;
  for (const ChainSlot* slot : slots) passed_on = checked_output(slot->stage(), passed_on, still);

  int frames = 0;
  int depth = input.depth;
  for (ChainSlot* slot : std::views::reverse(slots)) {
    slot->frames_needed_later = frames;
    frames += slot->cpu.history().frames();
    slot->depth = depth;
    // Geometry works at any depth, so a wish for more bits passes through it.
    if (!is_geometry(slot->spec())) depth = std::max(input.depth, slot->spec().wanted_depth);
  }
}

}  // namespace whet
