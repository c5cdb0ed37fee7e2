#include "filters/chain_runner.h"

#include <algorithm>
#include <chrono>
#include <ranges>
#include <utility>

#include "core/error.h"
#include "core/limits.h"
#include "core/luma.h"
#include "filters/luma_adapter.h"
#include "filters/race.h"
#include "filters/stage_runner.h"

namespace whet {
namespace {

using Clock = std::chrono::steady_clock;

double milliseconds_since(Clock::time_point began) {
  return std::chrono::duration<double, std::milli>(Clock::now() - began).count();
}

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

// A race, and the work that it was about.
struct Timing {
  // Dragging a crop must not start a race for every size.
  bool holds_for(std::size_t count, const Frame& frame) const {
    constexpr double kLeeway = 1.25;
    const double growth = 1.0 * frame.width() * frame.height() / format.width / format.height;
    return count == stages && frame.depth() == format.depth && growth < kLeeway && growth > 1 / kLeeway;
  }

  std::size_t stages = 0;
  PlaneFormat format;
  Race race;
};

}  // namespace

struct ChainRunner::Slot {
  const Stage& stage() const { return cpu.stage(); }
  const FilterSpec& spec() const { return *stage().filter; }
  bool reads_luma() const { return spec().reads == Reads::kLuma; }

  StageRunner cpu;
  const Accelerator* accelerator = nullptr;
  Accelerator::Batch batch;      // in the first of consecutive slots that share an accelerator
  std::optional<Timing> timing;  // likewise
  Backend ran_on = Backend::kCpu;
  int frames_needed_later = 0;
  double milliseconds = 0;
};

struct ChainRunner::Pass {
  RunOptions options;
  int frames_early = 0;    // for a frame of the lead-in, how far it is before the first that is wanted
  bool luma_only = false;  // the result may be a grey frame
};

ChainRunner::ChainRunner(const Chain& chain, Backends backends) : backends_(std::move(backends)) { set_chain(chain); }

ChainRunner::ChainRunner(ChainRunner&& other) noexcept = default;
ChainRunner& ChainRunner::operator=(ChainRunner&& other) noexcept = default;
ChainRunner::~ChainRunner() = default;

void ChainRunner::set_chain(const Chain& chain) {
  const bool same_filters = std::ranges::equal(chain, slots_, [](const Stage& stage, const Slot& slot) {
    return stage.filter == slot.stage().filter && stage.bypassed == slot.stage().bypassed;
  });
  if (!same_filters) refusal_.clear();
  planned_ = false;

  std::vector<Slot> old = std::exchange(slots_, {});
  for (const Stage& stage : chain) {
    const auto kept = std::ranges::find(old, stage.filter, [](const Slot& slot) { return slot.stage().filter; });
    if (kept == old.end()) {
      slots_.push_back({.cpu = StageRunner(stage)});
      continue;
    }
    Slot& slot = slots_.emplace_back(std::move(*kept));
    old.erase(kept);
    slot.cpu.set_stage(stage);
    if (!same_filters) slot.timing.reset();
    if (stage.bypassed) {
      slot.batch = nullptr;
      slot.milliseconds = 0;
    }
  }
}

void ChainRunner::restart(std::span<const Frame> lead_in) {
  for (Slot& slot : slots_) slot.cpu.reset();
  auto early = static_cast<int>(lead_in.size());
  for (const Frame& frame : lead_in) run_stages(frame, {.frames_early = early--, .luma_only = true}).get();
}

Frame ChainRunner::run(const Frame& frame, const RunOptions& options) { return start(frame, options).get(); }

PendingFrame ChainRunner::start(const Frame& frame, const RunOptions& options) {
  return run_stages(frame, {.options = options});
}

Plane ChainRunner::run_for_luma(const Frame& frame, const RunOptions& options) {
  return luma_of(run_stages(frame, {.options = options, .luma_only = true}).get());
}

std::vector<StageReport> ChainRunner::reports() const {
  std::vector<StageReport> reports;
  reports.reserve(slots_.size());
  for (const Slot& slot : slots_) {
    reports.push_back({.backend = slot.ran_on,
                       .milliseconds = slot.milliseconds,
                       .summary = slot.cpu.summary(),
                       .warning = slot.stage().bypassed ? "" : slot.cpu.warning()});
  }
  return reports;
}

std::string ChainRunner::describe_backend() const {
  std::string text = backends_.describe();
  if (!refusal_.empty()) {
    return fmt::format("{}; but the CPU filters this {}x{} picture, since {}", text, format_.width, format_.height,
                       refusal_);
  }
  for (std::size_t first = 0; planned_ && first < active_.size(); ++first) {
    const Slot& lead = *active_[first];
    if (!lead.timing || lead.accelerator == nullptr) continue;
    const Timing& timing = *lead.timing;
    std::string names;
    for (const Slot* slot : Slots(active_).subspan(first, timing.stages)) {
      names.append(names.empty() ? "" : ",").append(slot->spec().name);
    }
    text +=
        fmt::format("; {} at {}x{} took {:.1f} ms on cpu and {:.1f} ms on {}, so {} runs it", names,
                    timing.format.width, timing.format.height, 1000 * timing.race.cpu_seconds,
                    1000 * timing.race.accelerator_seconds, name_of(lead.accelerator->backend), name_of(lead.ran_on));
  }
  return text;
}

// Every stage's size is checked before the first spends memory.
void ChainRunner::plan(const FrameFormat& format, bool still) {
  if (format != format_) refusal_.clear();
  planned_ = false;
  format_ = format;
  active_.clear();
  FrameFormat passed_on = format;
  for (Slot& slot : slots_) {
    if (slot.stage().bypassed) continue;
    passed_on = checked_output(slot.stage(), passed_on, still);
    slot.accelerator = accelerator_for(slot.spec());
    active_.push_back(&slot);
  }
  int frames = 0;
  for (Slot* slot : std::views::reverse(active_)) {
    slot->frames_needed_later = frames;
    frames += slot->cpu.history().frames();
  }
  planned_ = true;
}

const Accelerator* ChainRunner::accelerator_for(const FilterSpec& filter) const {
  for (const Accelerator& accelerator : backends_.accelerators) {
    // One picture is filtered sooner than it is timed.
    const bool passed_over =
        (accelerator.may_fall_back && !refusal_.empty()) || (accelerator.race_clock && lone_still_);
    if (!passed_over && accelerator.takes(filter)) return &accelerator;
  }
  return nullptr;
}

// A frame of the lead-in goes only as far as a stage needs it, and then the result is empty.
PendingFrame ChainRunner::run_stages(const Frame& frame, const Pass& pass) {
  const bool lone_still = !std::exchange(has_run_, true) && pass.options.still;
  if (std::exchange(lone_still_, lone_still) != lone_still) planned_ = false;
  if (const FrameFormat format = format_of(frame); !planned_ || format != format_) plan(format, pass.options.still);
  const auto is_needed = [&](Slot* slot) {
    return pass.frames_early <= slot->frames_needed_later + slot->cpu.history().frames();
  };
  const auto end = std::ranges::find_if_not(active_, is_needed);
  PendingFrame result(frame);
  for (auto first = active_.begin(), last = first; first != end; first = last) {
    const Frame in = std::move(result).get();
    const Slot& lead = **first;
    if (!lead.reads_luma()) {
      // Luma filters can carry on in its batch where they need no adapter.
      const bool open = lead.accelerator != nullptr && in.channels != Channels::kRgb && !has_transparent_pixels(in);
      last = std::find_if_not(first + 1, end, [&](const Slot* slot) {
        return open && slot->reads_luma() && slot->accelerator == lead.accelerator;
      });
      result = run_from_colour({first, last}, in, pass);
      continue;
    }
    last = std::find_if_not(first, end, std::mem_fn(&Slot::reads_luma));
    const LumaAdapter adapter(in, filler_);
    result = run_on_luma({first, last}, adapter.input(), pass)
                 .then([adapter, luma_only = last == end && pass.luma_only](const Frame& grey) {
                   if (grey.empty()) return grey;
                   return luma_only ? Frame{.planes = {adapter.luma_from(grey)}} : adapter.frame_from(grey);
                 });
  }
  return result;
}

PendingFrame ChainRunner::run_from_colour(Slots slots, const Frame& frame, const Pass& pass) {
  const bool reads_nothing = slots.front()->spec().reads == Reads::kNothing;
  if (reads_nothing || !has_transparent_pixels(frame)) return run_together(slots, frame, pass);
  return run_together(slots, filler_.fill(frame), pass).then([this, frame](const Frame& result) {
    const bool same_pixels = !result.empty() && format_of(result) == format_of(frame);
    return same_pixels ? filler_.unfill(result, frame) : result;
  });
}

PendingFrame ChainRunner::run_on_luma(Slots slots, const Frame& grey, const Pass& pass) {
  PendingFrame result(grey);
  for (auto first = slots.begin(), last = first; first != slots.end(); first = last) {
    const Frame in = std::move(result).get();
    last = std::find_if(first, slots.end(), [&](Slot* slot) { return slot->accelerator != (*first)->accelerator; });
    result = run_together({first, last}, in, pass);
  }
  return result;
}

PendingFrame ChainRunner::run_together(Slots slots, const Frame& frame, Pass pass) {
  Slot& lead = *slots.front();
  for (Slot* slot : slots.subspan(1)) {
    slot->batch = nullptr;
    slot->timing.reset();
  }
  const Accelerator* accelerator = lead.accelerator;
  if (accelerator == nullptr || context_for(slots, pass).warm_up) return PendingFrame(run_on_cpu(slots, frame, pass));
  try {
    const bool timed = lead.timing && lead.timing->holds_for(slots.size(), frame);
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
void ChainRunner::time_both_ways(Slots slots, const Frame& frame, Pass& pass) {
  const auto next_try = [&] {
    const Pass present = pass;
    pass.options.step = Step::kSame;
    return present;
  };
  const Race result = race([&] { run_on_cpu(slots, frame, next_try()); },
                           [&] { run_batch(slots, frame, next_try()).get(); }, slots.front()->accelerator->race_clock);
  slots.front()->timing = Timing{.stages = slots.size(), .format = frame.planes[0].format(), .race = result};
}

PendingFrame ChainRunner::run_batch(Slots slots, const Frame& frame, const Pass& pass) {
  const auto began = Clock::now();
  Slot& lead = *slots.front();
  batch_.clear();
  for (const Slot* slot : slots) batch_.push_back(&slot->stage());
  if (!lead.batch) lead.batch = lead.accelerator->make_batch();

  PendingFrame result;
  if (lead.spec().hands_over) {
    RunContext context = context_for(slots, pass);
    context.hand_over = [&](const restore::Analysis& analysis) {
      result = lead.batch(batch_, frame, &analysis);
      // The filter paces itself by how long this takes.
      if (pass.options.seconds_available) result = PendingFrame(std::move(result).get());
    };
    lead.cpu.prepare(format_of(frame));
    lead.cpu.run(frame, context);
  } else {
    result = lead.batch(batch_, frame, nullptr);
  }
  const double share = milliseconds_since(began) / static_cast<double>(slots.size());
  for (Slot* slot : slots) {
    slot->milliseconds = share;
    slot->ran_on = lead.accelerator->backend;
  }
  return result;
}

Frame ChainRunner::run_on_cpu(Slots slots, Frame frame, const Pass& pass) {
  for (; !slots.empty(); slots = slots.subspan(1)) {
    Slot& slot = *slots.front();
    const RunContext context = context_for(slots.first(1), pass);
    slot.cpu.prepare(format_of(frame));
    const auto began = Clock::now();
    frame = slot.cpu.run(frame, context);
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
PendingFrame ChainRunner::guarded(PendingFrame result, Slots slots, const Frame& frame) {
  if (result.ready()) return result;
  return PendingFrame([this, result = std::move(result), batch = std::vector(slots.begin(), slots.end()), frame,
                       accelerator = slots.front()->accelerator]() mutable {
    const auto began = Clock::now();
    try {
      Frame out = std::move(result).get();
      for (Slot* slot : batch) slot->milliseconds += milliseconds_since(began) / static_cast<double>(batch.size());
      return out;
    } catch (const Error& cause) {
      give_up(*accelerator, frame, cause.what());
    }
    // The filters' memory may have moved on to the next frame, so this one goes without.
    Chain alone;
    for (const Slot* slot : batch) alone.push_back(slot->stage());
    return ChainRunner(alone).run(frame, {.still = true});
  });
}

// Leaves the chain to the CPU, or throws Error if the accelerator was asked for by name.
void ChainRunner::give_up(const Accelerator& accelerator, const Frame& frame, const std::string& cause) {
  if (!accelerator.may_fall_back) {
    throw Error("the {} back end cannot filter a {}x{} picture: {}; choose the cpu back end",
                name_of(accelerator.backend), frame.width(), frame.height(), cause);
  }
  refusal_ = cause;
  for (Slot* slot : active_) slot->accelerator = accelerator_for(slot->spec());
}

// For the first of `slots`, whose time is counted together.
RunContext ChainRunner::context_for(Slots slots, const Pass& pass) const {
  RunContext context{.step = pass.options.step, .warm_up = pass.frames_early > slots.front()->frames_needed_later};
  if (pass.options.seconds_available) {
    double others = 0;
    for (const Slot* other : active_) {
      if (std::ranges::find(slots, other) == slots.end()) others += other->milliseconds / 1000;
    }
    context.seconds_available = std::max(*pass.options.seconds_available - others, 0.0);
  }
  return context;
}

}  // namespace whet
