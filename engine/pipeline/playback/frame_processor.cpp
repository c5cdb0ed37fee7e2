#include "pipeline/playback/frame_processor.h"

#include <algorithm>
#include <utility>

#include "backends/start.h"
#include "core/error.h"
#include "core/luma.h"
#include "metrics/clipping.h"

namespace whet {
namespace {

Plane clipped_samples(const Preview& preview) {
  return clipping_mask(luma_of(preview.original), luma_of(preview.result), preview.original.full_range());
}

}  // namespace

void FrameProcessor::set_processing(Processing processing) {
  if (processing.backend != processing_.backend) main_ = {};
  if (processing.backend != processing_.backend || !processing.pinned) pinned_ = {};
  processing_ = std::move(processing);
  set_chain(main_, processing_.chain);
  set_chain(original_, shaped_like({}, processing_.chain));
  if (processing_.pinned) set_chain(pinned_, shaped_like(*processing_.pinned, processing_.chain));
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
    if (lane == &pinned_ && !processing_.pinned) continue;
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
    if (processing_.pinned) preview.baseline = run(pinned_, preview.original);
    preview.result = run(main_, preview.original);
  } else {
    main_.failure = original_.failure;
  }
  preview.stages = main_.failure.empty() ? main_.runner->reports() : std::vector<StageReport>();
  failure_ = main_.failure.empty() ? pinned_.failure : main_.failure;
  backend_ = main_.runner ? main_.runner->describe_backend() : "";
}

void FrameProcessor::draw(Preview& preview) {
  const Viewport& viewport = presentation_.viewport;
  preview.placement = place_panes(presentation_.view, preview.original, presentation_.wipe, viewport,
                                  processing_.pinned ? Baseline::kOtherChain : Baseline::kOriginal);
  preview.image = preview.placement.panes.empty() ? ScreenImage() : ScreenImage(viewport.width, viewport.height);
  for (PlacedPane& pane : preview.placement.panes) {
    const bool is_baseline = pane.content == Pane::Content::kOriginal;
    if (!is_baseline && !main_.failure.empty()) pane.label = "Not sharpened";
    if (is_baseline) {
      converter_.draw(preview.baseline, pane.projection, preview.image);
    } else if (presentation_.show_original) {
      pane.label = "Original";
      converter_.draw(preview.original, pane.projection, preview.image);
    } else {
      const bool difference = pane.content == Pane::Content::kDifference;
      converter_.draw(difference ? difference_frame(preview.baseline, preview.result) : preview.result, pane.projection,
                      preview.image, presentation_.show_clipping ? clipped_samples(preview) : Plane());
    }
  }
}

}  // namespace whet
