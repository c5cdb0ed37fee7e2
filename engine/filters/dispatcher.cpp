#include "filters/dispatcher.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "core/error.h"
#include "filters/depth.h"
#include "filters/luma_adapter.h"

namespace whet {
namespace {

using Clock = std::chrono::steady_clock;

double milliseconds_since(Clock::time_point began) {
  return std::chrono::duration<double, std::milli>(Clock::now() - began).count();
}

// Dragging a crop must not start a race for every size.
bool still_holds(const RaceRecord& record, std::size_t stages, const Frame& frame) {
  constexpr double kLeeway = 1.25;
  const double growth = 1.0 * frame.width() * frame.height() / record.format.width / record.format.height;
  return stages == record.stages && frame.depth() == record.format.depth && growth < kLeeway && growth > 1 / kLeeway;
}

// A result may have fewer bits than were wanted, but no more, and its alpha must have as many.
Frame at_most_as_deep(const Frame& result, int wanted) {
  return result.empty() ? result : at_depth(result, std::min(result.depth(), wanted));
}

}  // namespace

void StageDispatcher::assign(ChainSlots slots, const FrameFormat& format, bool lone_still) {
  if (std::exchange(format_, format) != format) refusal_.clear();
  all_ = slots;
  lone_still_ = lone_still;
  for (ChainSlot* slot : all_) slot->accelerator = accelerator_for(slot->spec());
}

void StageDispatcher::release(bool same_filters) {
  all_ = {};
  if (!same_filters) refusal_.clear();
}

std::string StageDispatcher::describe() const {
  std::string text = backends_.describe();
  if (!refusal_.empty()) {
    return fmt::format("{}; but the CPU filters this {}x{} picture, since {}", text, format_.width, format_.height,
                       refusal_);
  }
  for (std::size_t first = 0; first < all_.size(); ++first) {
    const ChainSlot& lead = *all_[first];
    if (!lead.timing || lead.accelerator == nullptr) continue;
    const RaceRecord& timing = *lead.timing;
    std::string names;
    for (const ChainSlot* slot : all_.subspan(first, timing.stages)) {
      names.append(names.empty() ? "" : ",").append(slot->spec().name);
    }
    text +=
        fmt::format("; {} at {}x{} took {:.1f} ms on cpu and {:.1f} ms on {}, so {} runs it", names,
                    timing.format.width, timing.format.height, 1000 * timing.race.cpu_seconds,
                    1000 * timing.race.accelerator_seconds, name_of(lead.accelerator->backend), name_of(lead.ran_on));
  }
  return text;
}

const Accelerator* StageDispatcher::accelerator_for(const FilterSpec& filter) const {
  for (const Accelerator& accelerator : backends_.accelerators) {
    // One picture is filtered sooner than it is timed.
    const bool passed_over =
        (accelerator.may_fall_back && !refusal_.empty()) || (accelerator.race_clock && lone_still_);
    if (!passed_over && accelerator.takes(filter)) return &accelerator;
  }
  return nullptr;
}

PendingFrame StageDispatcher::run(ChainSlots slots, const Frame& frame, ChainPass pass) {
  ChainSlot& lead = *slots.front();
  for (ChainSlot* slot : slots.subspan(1)) {
    slot->batch = nullptr;
    slot->timing.reset();
  }
  const Accelerator* accelerator = lead.accelerator;
  if (accelerator == nullptr || context_for(slots, pass).warm_up) return PendingFrame(run_on_cpu(slots, frame, pass));
  try {
    const bool timed = lead.timing && still_holds(*lead.timing, slots.size(), frame);
    if (accelerator->race_clock && !timed) time_both_ways(slots, frame, pass);
    if (!lead.timing || lead.timing->race.accelerator_won())
      return guarded(run_batch(slots, frame, pass), slots, frame);
  } catch (const Error& cause) {
    give_up(*accelerator, frame, cause.what());
    // A filter that hands over has taken the frame in already.
    pass.options.step = Step::kSame;
  }
  lead.batch = nullptr;
  return PendingFrame(run_on_cpu(slots, frame, pass));
}

// After this, the frame is one that the filters have seen.
void StageDispatcher::time_both_ways(ChainSlots slots, const Frame& frame, ChainPass& pass) {
  const auto next_try = [&] {
    const ChainPass present = pass;
    pass.options.step = Step::kSame;
    return present;
  };
  const Race result = race([&] { run_on_cpu(slots, frame, next_try()); },
                           [&] { run_batch(slots, frame, next_try()).get(); }, slots.front()->accelerator->race_clock);
  slots.front()->timing = RaceRecord{.stages = slots.size(), .format = frame.planes[0].format(), .race = result};
}

PendingFrame StageDispatcher::run_batch(ChainSlots slots, const Frame& frame, const ChainPass& pass) {
  const auto began = Clock::now();
  ChainSlot& lead = *slots.front();
  batch_.clear();
  for (const ChainSlot* slot : slots) batch_.push_back(&slot->stage());
  if (!lead.batch) {
    lead.batch = lead.accelerator->make_batch();
    lead.later_batch = nullptr;
  }

  PendingFrame result;
  if (lead.spec().hands_over) {
    RunContext context = context_for(slots, pass);
    context.hand_over = [&](const Handover& handover) {
      result = handover.finish ? run_in_two(lead, handover) : lead.batch(batch_, handover.frame, handover.findings);
      // The filter paces itself by how long this takes.
      if (pass.options.seconds_available) result = PendingFrame(std::move(result).get());
    };
    lead.cpu.prepare(format_of(frame));
    lead.cpu.run(frame, context);
  } else {
    result = lead.batch(batch_, frame, {});
  }
  const double share = milliseconds_since(began) / static_cast<double>(slots.size());
  for (ChainSlot* slot : slots) {
    slot->milliseconds = share;
    slot->ran_on = lead.accelerator->backend;
  }
  return std::move(result).then([depth = lead.depth](const Frame& out) { return at_most_as_deep(out, depth); });
}

// The first stage comes back to the CPU before the others go on.
PendingFrame StageDispatcher::run_in_two(ChainSlot& lead, const Handover& handover) {
  const std::span stages(batch_);
  Frame first = handover.finish(lead.batch(stages.first(1), handover.frame, handover.findings).get());
  if (stages.size() == 1) return PendingFrame(std::move(first));
  if (!lead.later_batch) lead.later_batch = lead.accelerator->make_batch();
  return lead.later_batch(stages.subspan(1), first, {});
}

Frame StageDispatcher::run_on_cpu(ChainSlots slots, Frame frame, const ChainPass& pass) {
  for (; !slots.empty(); slots = slots.subspan(1)) {
    ChainSlot& slot = *slots.front();
    const RunContext context = context_for(slots.first(1), pass);
    slot.cpu.prepare(format_of(frame));
    const auto began = Clock::now();
    frame = at_most_as_deep(slot.cpu.run(frame, context), slot.depth);
    slot.milliseconds = milliseconds_since(began);
    slot.ran_on = Backend::kCpu;
    if (context.warm_up) return {};
    if (!slot.reads_luma() && slots.size() > 1) {
      const LumaAdapter adapter(frame, filler_);
      return adapter.frame_from(run_on_cpu(slots.subspan(1), adapter.input(), pass));
    }
  }
  return frame;
}

// Counts the wait for a batch's result, and sees to one that never comes.
PendingFrame StageDispatcher::guarded(PendingFrame result, ChainSlots slots, const Frame& frame) {
  if (result.ready()) return result;
  return PendingFrame([this, result = std::move(result), batch = std::vector(slots.begin(), slots.end()), frame,
                       accelerator = slots.front()->accelerator]() mutable {
    const auto began = Clock::now();
    try {
      Frame out = std::move(result).get();
      for (ChainSlot* slot : batch) slot->milliseconds += milliseconds_since(began) / static_cast<double>(batch.size());
      return out;
    } catch (const Error& cause) {
      give_up(*accelerator, frame, cause.what());
    }
    // The filters' memory may have moved on to the next frame, so this one goes without.
    Chain alone;
    for (const ChainSlot* slot : batch) alone.push_back(slot->stage());
    return at_most_as_deep(ChainRunner(alone).run(frame, {.still = true}), batch.back()->depth);
  });
}

// Leaves the chain to the CPU, or throws Error if the accelerator was asked for by name.
void StageDispatcher::give_up(const Accelerator& accelerator, const Frame& frame, const std::string& cause) {
  if (!accelerator.may_fall_back) {
    throw Error("the {} back end cannot filter a {}x{} picture: {}; choose the cpu back end",
                name_of(accelerator.backend), frame.width(), frame.height(), cause);
  }
  refusal_ = cause;
  for (ChainSlot* slot : all_) slot->accelerator = accelerator_for(slot->spec());
}

// For the first of `slots`, whose time is counted together.
RunContext StageDispatcher::context_for(ChainSlots slots, const ChainPass& pass) const {
  RunContext context{.step = pass.options.step,
                     .depth = slots.front()->depth,
                     .warm_up = pass.frames_early > slots.front()->frames_needed_later};
  if (pass.options.seconds_available) {
    double others = 0;
    for (const ChainSlot* other : all_) {
      if (std::ranges::find(slots, other) == slots.end()) others += other->milliseconds / 1000;
    }
    context.seconds_available = std::max(*pass.options.seconds_available - others, 0.0);
  }
  return context;
}

}  // namespace whet
