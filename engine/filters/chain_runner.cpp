#include "filters/chain_runner.h"

#include <algorithm>
#include <utility>

#include "core/luma.h"
#include "filters/depth.h"
#include "filters/dispatcher.h"
#include "filters/luma_adapter.h"

namespace whet {

ChainRunner::ChainRunner(const Chain& chain, Backends backends)
    : dispatcher_(std::make_unique<StageDispatcher>(std::move(backends))) {
  set_chain(chain);
}

ChainRunner::ChainRunner(ChainRunner&& other) noexcept = default;
ChainRunner& ChainRunner::operator=(ChainRunner&& other) noexcept = default;
ChainRunner::~ChainRunner() = default;

void ChainRunner::set_chain(const Chain& chain) {
  const bool same_filters = std::ranges::equal(chain, slots_, [](const Stage& stage, const ChainSlot& slot) {
    return stage.filter == slot.stage().filter && stage.bypassed == slot.stage().bypassed;
  });
  dispatcher_->release(same_filters);
  planned_ = false;

  std::vector<ChainSlot> old = std::exchange(slots_, {});
  for (const Stage& stage : chain) {
    const auto kept = std::ranges::find(old, stage.filter, [](const ChainSlot& slot) { return slot.stage().filter; });
    if (kept == old.end()) {
      slots_.push_back({.cpu = StageRunner(stage)});
      continue;
    }
    ChainSlot& slot = slots_.emplace_back(std::move(*kept));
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
  for (ChainSlot& slot : slots_) slot.cpu.reset();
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
  for (const ChainSlot& slot : slots_) {
    reports.push_back({.backend = slot.ran_on,
                       .milliseconds = slot.milliseconds,
                       .summary = slot.cpu.summary(),
                       .warning = slot.stage().bypassed ? "" : slot.cpu.warning()});
  }
  return reports;
}

std::string ChainRunner::describe_backend() const { return dispatcher_->describe(); }

void ChainRunner::plan(const FrameFormat& format, bool still) {
  planned_ = false;
  format_ = format;
  dispatcher_->release(true);
  active_.clear();
  for (ChainSlot& slot : slots_) {
    if (!slot.stage().bypassed) active_.push_back(&slot);
  }
  plan_chain(active_, format, still);
  dispatcher_->assign(active_, format, lone_still_);
  planned_ = true;
}

// A frame of the lead-in goes only as far as a stage needs it, and then the result is empty.
PendingFrame ChainRunner::run_stages(const Frame& frame, const ChainPass& pass) {
  const bool lone_still = !std::exchange(has_run_, true) && pass.options.still;
  if (std::exchange(lone_still_, lone_still) != lone_still) planned_ = false;
  if (const FrameFormat format = format_of(frame); !planned_ || format != format_) plan(format, pass.options.still);
  const auto is_needed = [&](ChainSlot* slot) {
    return pass.frames_early <= slot->frames_needed_later + slot->cpu.history().frames();
  };
  const auto end = std::ranges::find_if_not(active_, is_needed);
  PendingFrame result(frame);
  for (auto first = active_.begin(), last = first; first != end; first = last) {
    const Frame in = std::move(result).get();
    const ChainSlot& lead = **first;
    if (!lead.reads_luma()) {
      // Luma filters can carry on in its batch where they need no adapter.
      const bool open = lead.accelerator != nullptr && in.channels != Channels::kRgb && !has_transparent_pixels(in);
      last = std::find_if_not(first + 1, end, [&](const ChainSlot* slot) {
        return open && slot->reads_luma() && slot->accelerator == lead.accelerator;
      });
      result = run_from_colour({first, last}, in, pass);
      continue;
    }
    last = std::find_if_not(first, end, std::mem_fn(&ChainSlot::reads_luma));
    const LumaAdapter adapter(in, filler_);
    result = run_on_luma({first, last}, adapter.input(), pass)
                 .then([adapter, luma_only = last == end && pass.luma_only](const Frame& grey) {
                   if (grey.empty()) return grey;
                   return luma_only ? Frame{.planes = {adapter.luma_from(grey)}} : adapter.frame_from(grey);
                 });
  }
  return result;
}

PendingFrame ChainRunner::run_from_colour(Slots slots, const Frame& frame, const ChainPass& pass) {
  const bool reads_nothing = slots.front()->spec().reads == Reads::kNothing;
  if (reads_nothing || !has_transparent_pixels(frame)) return dispatcher_->run(slots, frame, pass);
  return dispatcher_->run(slots, filler_.fill(frame), pass).then([this, frame](const Frame& result) {
    const bool same_size = result.width() == frame.width() && result.height() == frame.height();
    return same_size ? filler_.unfill(result, at_depth(frame, result.depth())) : result;
  });
}

PendingFrame ChainRunner::run_on_luma(Slots slots, const Frame& grey, const ChainPass& pass) {
  PendingFrame result(grey);
  for (auto first = slots.begin(), last = first; first != slots.end(); first = last) {
    const Frame in = std::move(result).get();
    last =
        std::find_if(first, slots.end(), [&](ChainSlot* slot) { return slot->accelerator != (*first)->accelerator; });
    result = dispatcher_->run({first, last}, in, pass);
  }
  return result;
}

}  // namespace whet
