#include "filters/chain_runner.h"

#include <algorithm>
#include <chrono>
#include <ranges>
#include <utility>

#include "core/error.h"
#include "core/limits.h"
#include "core/luma.h"
#include "filters/luma_adapter.h"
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

}  // namespace

struct ChainRunner::Slot {
  const Stage& stage() const { return cpu.stage(); }
  const FilterSpec& spec() const { return *stage().filter; }

  StageRunner cpu;
  const Accelerator* accelerator = nullptr;
  Accelerator::Batch batch;  // in the first of consecutive slots that share an accelerator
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
    if (stage.bypassed) {
      slot.batch = nullptr;
      slot.milliseconds = 0;
    }
  }
}

void ChainRunner::restart(std::span<const Frame> lead_in) {
  for (Slot& slot : slots_) slot.cpu.reset();
  auto early = static_cast<int>(lead_in.size());
  for (const Frame& frame : lead_in) run_stages(frame, {.frames_early = early--, .luma_only = true});
}

Frame ChainRunner::run(const Frame& frame, const RunOptions& options) {
  return run_stages(frame, {.options = options});
}

Plane ChainRunner::run_for_luma(const Frame& frame, const RunOptions& options) {
  return luma_of(run_stages(frame, {.options = options, .luma_only = true}));
}

std::vector<StageReport> ChainRunner::reports() const {
  std::vector<StageReport> reports;
  reports.reserve(slots_.size());
  for (const Slot& slot : slots_) {
    reports.push_back({.backend = slot.accelerator != nullptr ? slot.accelerator->backend : Backend::kCpu,
                       .milliseconds = slot.milliseconds,
                       .summary = slot.cpu.summary(),
                       .warning = slot.stage().bypassed ? "" : slot.cpu.warning()});
  }
  return reports;
}

std::string ChainRunner::describe_backend() const {
  if (refusal_.empty()) return backends_.describe();
  return fmt::format("{}; but the CPU filters this {}x{} picture, since {}", backends_.describe(), format_.width,
                     format_.height, refusal_);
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
    if ((refusal_.empty() || !accelerator.may_fall_back) && accelerator.takes(filter)) return &accelerator;
  }
  return nullptr;
}

// A frame of the lead-in goes only as far as a stage needs it, and then the result is empty.
Frame ChainRunner::run_stages(Frame frame, const Pass& pass) {
  if (const FrameFormat format = format_of(frame); !planned_ || format != format_) plan(format, pass.options.still);
  const auto is_needed = [&](Slot* slot) {
    return pass.frames_early <= slot->frames_needed_later + slot->cpu.history().frames();
  };
  const auto reads_luma = [](const Slot* slot) { return slot->spec().reads == Reads::kLuma; };
  const auto end = std::ranges::find_if_not(active_, is_needed);
  for (auto first = active_.begin(); first != end;) {
    if (!reads_luma(*first)) {
      frame = run_on_colour(**first++, frame, pass);
      continue;
    }
    const auto last = std::find_if_not(first, end, reads_luma);
    const LumaAdapter adapter(frame, filler_);
    const Frame grey = run_on_luma({first, last}, adapter.input(), pass);
    if (grey.empty()) return {};
    if (last == end && pass.luma_only) return {.planes = {adapter.luma_from(grey)}};
    frame = adapter.frame_from(grey);
    first = last;
  }
  return frame;
}

Frame ChainRunner::run_on_colour(Slot& slot, const Frame& frame, const Pass& pass) {
  if (slot.spec().reads == Reads::kNothing || !has_transparent_pixels(frame)) return run_on_cpu(slot, frame, pass);
  Frame result = run_on_cpu(slot, filler_.fill(frame), pass);
  const bool same_pixels = !result.empty() && format_of(result) == format_of(frame);
  return same_pixels ? filler_.unfill(std::move(result), frame) : result;
}

Frame ChainRunner::run_on_luma(Slots slots, Frame grey, const Pass& pass) {
  for (auto first = slots.begin(); first != slots.end();) {
    const Accelerator* accelerator = (*first)->accelerator;
    if (accelerator == nullptr) {
      grey = run_on_cpu(**first++, grey, pass);
      continue;
    }
    const auto last = std::find_if(first, slots.end(), [&](Slot* slot) { return slot->accelerator != accelerator; });
    grey = run_batch({first, last}, std::move(grey), pass);
    first = last;
  }
  return grey;
}

Frame ChainRunner::run_batch(Slots slots, Frame grey, const Pass& pass) {
  const auto began = Clock::now();
  const Accelerator& accelerator = *slots.front()->accelerator;
  batch_.clear();
  for (const Slot* slot : slots) batch_.push_back(&slot->stage());
  for (Slot* slot : slots.subspan(1)) slot->batch = nullptr;
  Accelerator::Batch& batch = slots.front()->batch;
  if (!batch) batch = accelerator.make_batch();

  try {
    grey.planes[0] = batch(batch_, grey.planes[0]);
  } catch (const Error& cause) {
    if (!accelerator.may_fall_back) {
      throw Error("the {} back end cannot filter a {}x{} picture: {}; choose the cpu back end",
                  name_of(accelerator.backend), grey.width(), grey.height(), cause.what());
    }
    refusal_ = cause.what();
    for (Slot* slot : active_) slot->accelerator = accelerator_for(slot->spec());
    return run_on_luma(slots, std::move(grey), pass);
  }
  const double share = milliseconds_since(began) / static_cast<double>(slots.size());
  for (Slot* slot : slots) slot->milliseconds = share;
  return grey;
}

Frame ChainRunner::run_on_cpu(Slot& slot, const Frame& frame, const Pass& pass) {
  RunContext context{.step = pass.options.step, .warm_up = pass.frames_early > slot.frames_needed_later};
  if (pass.options.seconds_available) {
    double others = 0;
    for (const Slot* other : active_) others += other == &slot ? 0 : other->milliseconds / 1000;
    context.seconds_available = std::max(*pass.options.seconds_available - others, 0.0);
  }
  slot.cpu.prepare(format_of(frame));
  const auto began = Clock::now();
  Frame result = slot.cpu.run(frame, context);
  slot.milliseconds = milliseconds_since(began);
  return context.warm_up ? Frame() : result;
}

}  // namespace whet
