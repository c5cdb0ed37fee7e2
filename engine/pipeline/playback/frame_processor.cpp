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

Placement place_preview(const Preview& preview, const Presentation& presentation) {
  const auto panes = static_cast<int>(preview.grid.size());
  if (panes > 0) return place_grid(panes, preview.original, presentation.viewport);
  return place_panes(presentation.view, preview.original, presentation.wipe, presentation.viewport, preview.names);
}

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
  set_grid(new_backend);
  try {
    frames_needed_ = std::max(whet::frames_needed(main_.chain), whet::frames_needed(pinned_.chain));
    for (const Lane& lane : grid_) frames_needed_ = std::max(frames_needed_, whet::frames_needed(lane.chain));
  } catch (const Error&) {
    // Running the chain fails in the same way, and that is reported.
    frames_needed_ = 0;
  }
}

void FrameProcessor::set_grid(bool new_backend) {
  std::vector<GridLane> old = std::exchange(grid_, {});
  if (new_backend) old.clear();
  lane_of_pane_.clear();
  bool any_new = false;
  for (const NamedChain& pane : processing_.grid) {
    const Chain chain = shaped_like(pane.chain, processing_.chain);
    lane_of_pane_.push_back(std::ranges::find(grid_, chain, &Lane::chain) - grid_.begin());
    if (lane_of_pane_.back() < grid_.size()) continue;
    if (const auto kept = std::ranges::find(old, chain, &Lane::chain); kept != old.end()) {
      grid_.push_back(std::move(*kept));
      old.erase(kept);
    } else {
      grid_.push_back({{.chain = chain}});
      any_new = true;
    }
  }
  // As with a pinned chain, none may remember more frames than another.
  for (Lane& lane : grid_) lane.must_forget = lane.must_forget || any_new;
}

void FrameProcessor::set_chain(Lane& lane, Chain chain) {
  lane.current = lane.current && lane.failure.empty() && chain == lane.chain;
  lane.chain = std::move(chain);
}

void FrameProcessor::restart(std::span<const Frame> lead_in, bool reloaded) {
  std::vector<Lane*> lanes{&main_, &pinned_, &original_};
  for (GridLane& lane : grid_) {
    // Choosing a pane changes the main chain alone, and must not cost the time of all.
    lane.reloaded = reloaded && lane.exact && !lane.must_forget && !lane.settled.empty();
    if (lane.reloaded) continue;
    lane.settled = {};
    lane.exact = std::ssize(lead_in) >= frames_needed_;
    lanes.push_back(&lane);
  }
  for (Lane* lane : lanes) {
    // With its lead-in, it has what the others have.
    lane->must_forget = false;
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
  preview.names = processing_.names;
  filter_grid(preview, options);
  preview.stages = main_.failure.empty() ? main_.runner->reports() : std::vector<StageReport>();
  failure_ = main_.failure.empty() ? pinned_.failure : main_.failure;
  backend_ = main_.runner ? main_.runner->describe_backend() : "";
}

void FrameProcessor::filter_grid(Preview& preview, const RunOptions& options) {
  preview.grid.clear();
  if (grid_.empty()) return;
  std::vector<Frame> results;
  for (GridLane& lane : grid_) {
    const bool is_same = std::exchange(lane.reloaded, false) || options.step == Step::kSame;
    if (lane.must_forget || options.seconds_available || options.step == Step::kAfterGap) lane.exact = false;
    Frame result = is_same && !lane.must_forget ? lane.settled : Frame();
    if (result.empty()) result = use(lane, [&](ChainRunner& runner) { return runner.run(preview.input, options); });
    lane.settled = options.seconds_available ? Frame() : result;
    results.push_back(result);
    // A photograph is large, and is not run again.
    if (options.still && !result.empty()) {
      lane.runner.reset();
      lane.current = false;
    }
  }
  preview.grid.push_back({PaneNames().baseline, preview.original});
  for (std::size_t pane = 0; pane < lane_of_pane_.size(); ++pane) {
    const Frame& result = results[lane_of_pane_[pane]];
    const std::string& name = processing_.grid[pane].name;
    const bool ran = !result.empty() && original_.failure.empty();
    preview.grid.push_back({ran ? name : "Cannot run: " + name, ran ? result : preview.original});
  }
}

Highlight FrameProcessor::highlight_for(const Frame& original, const Frame& result) {
  if (presentation_.overlay == Overlay::kNone) return {};
  const Plane luma = luma_of(original);
  if (presentation_.overlay == Overlay::kOvershoot) return {.mask = overshoot_mask(luma, luma_of(result))};
  return {.mask = peaking_mask(luma, noise_.measure(luma)), .colour = {40, 255, 90}};
}

void FrameProcessor::draw_grid(Preview& preview) {
  for (std::size_t index = 0; index < preview.placement.panes.size(); ++index) {
    PlacedPane& pane = preview.placement.panes[index];
    const auto& [name, picture] = preview.grid[presentation_.show_original ? 0 : index];
    pane.label = name;
    converter_.draw(picture, pane.projection, preview.image, highlight_for(preview.original, picture));
  }
}

void FrameProcessor::draw(Preview& preview) {
  const Viewport& viewport = presentation_.viewport;
  preview.placement = place_preview(preview, presentation_);
  preview.image = preview.placement.panes.empty() ? ScreenImage() : ScreenImage(viewport.width, viewport.height);
  if (!preview.grid.empty()) {
    draw_grid(preview);
    return;
  }
  const Highlight on_result = highlight_for(preview.original, preview.result);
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
