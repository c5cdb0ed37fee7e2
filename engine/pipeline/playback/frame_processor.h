// Makes a Preview from a frame: runs the chain, the pinned one and those of a grid, and draws the view.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "metrics/noise.h"
#include "pipeline/playback/reports.h"
#include "pipeline/playback/requests.h"

namespace whet {

Placement place_preview(const Preview& preview, const Presentation& presentation);

// Make it, use it and destroy it on one thread, as for a ChainRunner.
class FrameProcessor {
 public:
  void set_processing(Processing processing);
  void set_presentation(const Presentation& presentation) { presentation_ = presentation; }
  const Processing& processing() const { return processing_; }

  // The earlier frames that the chains need.
  int frames_needed() const { return frames_needed_; }
  int chain_count() const { return (apart_ ? 2 : 1) + static_cast<int>(grid_.size()); }
  // Call it before a frame that does not follow from the last, with the frames that it does follow.
  // It is `reloaded` if it is the last frame, read again.
  void restart(std::span<const Frame> lead_in, bool reloaded);
  // From the preview's input. If a chain cannot run, its result is the original, and failure() says why.
  void filter(Preview& preview, const RunOptions& options);
  void draw(Preview& preview);

  const std::string& failure() const { return failure_; }
  const std::string& backend() const { return backend_; }

 private:
  // A runner is made when first needed, and one that has failed rests until something changes.
  struct Lane {
    Chain chain;
    std::unique_ptr<ChainRunner> runner;
    std::string failure;
    bool current = false;
    bool must_forget = false;
  };

  struct GridLane : Lane {
    Frame settled;          // its result for the last frame, unless that was hurried
    bool exact = false;     // it has had a whole lead-in, and every frame since, unhurried
    bool reloaded = false;  // its next frame is the settled one
  };

  void set_grid(bool new_backend);
  void filter_grid(Preview& preview, const RunOptions& options);
  void draw_grid(Preview& preview);
  static void set_chain(Lane& lane, Chain chain);
  // Gives nothing if the lane fails.
  Frame use(Lane& lane, const std::function<Frame(ChainRunner&)>& work) const;
  Highlight highlight_for(const Frame& original, const Frame& result);

  Processing processing_;
  Presentation presentation_;
  Lane main_;
  Lane pinned_;
  Lane original_;
  std::vector<GridLane> grid_;  // panes with one chain share a lane
  std::vector<std::size_t> lane_of_pane_;
  bool apart_ = false;  // a pinned chain that equals the main one shares its result
  int frames_needed_ = 0;
  DisplayConverter converter_;
  NoiseMeter noise_;
  std::string failure_;
  std::string backend_;
};

}  // namespace whet
