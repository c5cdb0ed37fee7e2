#include "pipeline/playback/frame_processor.h"

#include <algorithm>
#include <utility>

#include "backends/start.h"
#include "core/error.h"
#include "core/luma.h"
#include "metrics/overlays.h"

namespace whet {
namespace {

// A stage keeps its memory of earlier frames while only its settings change.
bool keeps_all_memory(const Chain& before, const Chain& after) {
  return std::ranges::all_of(after, [&](const Stage& stage) {
    const auto alike = [&](const Stage& other) { return other.filter == stage.filter && !other.bypassed; };
    return stage.bypassed || stage.filter->history == nullptr ||
           std::ranges::count_if(before, alike) >= std::ranges::count_if(after, alike);
  });
}

}  // namespace

void FrameProcessor::set_processing(Processing processing) {
  const bool new_backend = processing.backend != processing_.backend;
  const bool were_apart = std::exchange(apart_, false);
  processing_ = std::move(processing);
  Chain pinned;
  if (processing_.pinned) {
    pinned = shaped_like(*processing_.pinned, processing_.chain);
    apart_ = format_chain(pinned) != format_chain(processing_.chain);
  }
  // A chain that remembers more frames would look cleaner, so both forget whenever either has to.
  if (apart_ &&
      !(were_apart && keeps_all_memory(main_.chain, processing_.chain) && keeps_all_memory(pinned_.chain, pinned))) {
    main_.must_forget = pinned_.must_forget = true;
  }
  if (new_backend) main_ = {};
  if (new_backend || !apart_) pinned_ = {};
  set_chain(main_, processing_.chain);
  set_chain(original_, shaped_like({}, processing_.chain));
  if (apart_) set_chain(pinned_, std::move(pinned));
  try {
    frames_needed_ = std::max(whet::frames_needed(main_.chain), whet::frames_needed(pinned_.chain));
  } catch (const Error&) {
    // Running the chain fails in the same way, and that is reported.
    frames_needed_ = 0;
  }
}

void FrameProcessor::set_chain(Lane& lane, Chain chain) {
  lane.current = lane.current && lane.failure.empty() && chain == lane.chain;
  lane.chain = std::move(chain);
}

void FrameProcessor::restart(std::span<const Frame> lead_in) {
  for (Lane* lane : {&main_, &pinned_, &original_}) {
    if (!lane->failure.empty()) lane->current = false;
    if (lane == &pinned_ && !apart_) continue;
    use(*lane, [&](ChainRunner& runner) {
      runner.restart(lead_in);
      return Frame();
    });
  }
}

Frame FrameProcessor::use(Lane& lane, const std::function<Frame(ChainRunner&)>& work) const {
  try {
    if (!std::exchange(lane.current, true)) {
      lane.failure.clear();
      // No GPU crops or scales.
      const Backend backend = &lane == &original_ ? Backend::kCpu : processing_.backend;
      if (!lane.runner) lane.runner = std::make_unique<ChainRunner>(Chain(), start_backends(backend));
      lane.runner->set_chain(lane.chain);
    }
    if (lane.failure.empty() && std::exchange(lane.must_forget, false)) lane.runner->restart();
    if (lane.failure.empty()) return work(*lane.runner);
  } catch (const std::exception& error) {
    lane.failure = error.what();
  }
  return {};
}

void FrameProcessor::filter(Preview& preview, const RunOptions& options) {
  const auto run = [&](Lane& lane, const Frame& otherwise) {
    const Frame result = use(lane, [&](ChainRunner& runner) { return runner.run(preview.input, options); });
    return result.empty() ? otherwise : result;
  };
  preview.original = run(original_, preview.input);
  preview.baseline = preview.result = preview.original;
  // Panes of different sizes cannot be compared.
  if (original_.failure.empty()) {
    preview.result = run(main_, preview.original);
    if (processing_.pinned) preview.baseline = apart_ ? run(pinned_, preview.original) : preview.result;
  } else {
    main_.failure = original_.failure;
  }
  preview.stages = main_.failure.empty() ? main_.runner->reports() : std::vector<StageReport>();
  failure_ = main_.failure.empty() ? pinned_.failure : main_.failure;
  backend_ = main_.runner ? main_.runner->describe_backend() : "";
}

Highlight FrameProcessor::highlight_for(const Preview& preview) {
  if (presentation_.overlay == Overlay::kNone) return {};
  const Plane original = luma_of(preview.original);
  if (presentation_.overlay == Overlay::kOvershoot) return {.mask = overshoot_mask(original, luma_of(preview.result))};
  return {.mask = peaking_mask(original, noise_.measure(original)), .colour = {40, 255, 90}};
}

void FrameProcessor::draw(Preview& preview) {
  const Viewport& viewport = presentation_.viewport;
  preview.placement = place_panes(presentation_.view, preview.original, presentation_.wipe, viewport,
                                  processing_.pinned ? Baseline::kOtherChain : Baseline::kOriginal);
  preview.image = preview.placement.panes.empty() ? ScreenImage() : ScreenImage(viewport.width, viewport.height);
  const Highlight on_result = highlight_for(preview);
  const Highlight on_original = presentation_.overlay == Overlay::kPeaking ? on_result : Highlight();
  for (PlacedPane& pane : preview.placement.panes) {
    const bool is_baseline = pane.content == Pane::Content::kOriginal;
    if (!is_baseline && !main_.failure.empty()) pane.label = "Not sharpened";
    if (is_baseline) {
      converter_.draw(preview.baseline, pane.projection, preview.image, on_original);
    } else if (presentation_.show_original) {
      pane.label = "Original";
      converter_.draw(preview.original, pane.projection, preview.image, on_original);
    } else {
      const bool difference = pane.content == Pane::Content::kDifference;
      converter_.draw(difference ? difference_frame(preview.baseline, preview.result) : preview.result, pane.projection,
                      preview.image, on_result);
    }
  }
}

}  // namespace whet
