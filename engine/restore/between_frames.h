// Lets a restored picture be worked out on every other frame, where it changes only by noise. A frame that works it out
// shows the mean of that and the kept result, and the next shows it whole. So it is a frame late, and moves evenly.
// What is late fades into what is not over a block, so no edge shows between them.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "network/area.h"
#include "network/lookahead.h"
#include "network/row_claims.h"
#include "restore/restored_rows.h"

namespace whet::restore {

class BetweenFrames {
 public:
  // Gets ready for the next frame. at_once(x, y) says which blocks must not be late: all, unless the last
  // frame was this one's size and was exchanged.
  void plan(const temporal::Picture& like, const std::function<bool(int, int)>& at_once);

  // What must be worked out.
  const network::Area& area() const { return area_; }
  // Row `y` of chroma, with its luma, is right within the area. It becomes what is shown, though not yet extended.
  // Several threads may bring the same row.
  void exchange(int y, RestoredRows& restored);
  void fetch_ahead(int y, network::Lookahead& lookahead) const;

 private:
  // The value is how many halves of the way from the kept result to the new one are shown.
  enum class Corner : std::uint8_t { kResting, kDue, kAtOnce };
  // Which of the two pictures had a row of blocks before this frame, and which has it after.
  struct Places {
    std::uint8_t earlier = 0;
    std::uint8_t newest = 0;
  };

  void mark_corners(int across, int down, const std::function<bool(int, int)>& at_once);
  void plan_row(int block_row);

  bool upper_stripe_due_ = false;
  PaddedGrid<Corner> corners_;  // of the blocks
  // For luma and for chroma, two rows along each row of corners: the new result's weight in what is kept, and is shown.
  std::array<temporal::Samples, 2> weights_;
  network::Area area_;
  std::array<temporal::Picture, 2> pictures_;
  std::vector<Places> places_;
  network::RowClaims stored_;  // by row of chroma
};

}  // namespace whet::restore
