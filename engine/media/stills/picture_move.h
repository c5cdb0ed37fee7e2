// Where the points of a stored picture have gone in a result, which is upright and may be cropped and scaled.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "media/shown_part.h"

namespace whet {

// In shares of a picture's width and height.
struct SharePoint {
  double x = 0;
  double y = 0;

  bool is_inside() const { return x >= 0 && x <= 1 && y >= 0 && y <= 1; }
};

// The axes are swapped first.
struct PictureTurn {
  bool swaps = false;
  bool flips_x = false;
  bool flips_y = false;

  bool operator==(const PictureTurn&) const = default;

  SharePoint operator()(SharePoint point) const {
    if (swaps) std::swap(point.x, point.y);
    return {flips_x ? 1 - point.x : point.x, flips_y ? 1 - point.y : point.y};
  }
  PictureTurn inverse() const { return swaps ? PictureTurn{true, flips_y, flips_x} : *this; }
};

// For EXIF's orientations from 1 to 8.
inline constexpr auto kPictureTurns = std::to_array<PictureTurn>({{false, false, false},
                                                                  {false, true, false},
                                                                  {false, true, true},
                                                                  {false, false, true},
                                                                  {true, false, false},
                                                                  {true, true, false},
                                                                  {true, true, true},
                                                                  {true, false, true}});

struct PictureMove {
  int stored_width = 0;
  int stored_height = 0;
  PictureTurn turn;
  std::optional<ShownPart> part;  // nothing if it is not known
  int width = 0;                  // of the result
  int height = 0;

  bool turns() const { return turn != PictureTurn(); }
  bool may_crop() const { return part != ShownPart(); }
  bool changes() const { return turns() || may_crop() || width != stored_width || height != stored_height; }

  // These need the part.
  SharePoint operator()(SharePoint stored) const {
    const SharePoint upright = turn(stored);
    return {(upright.x - part->left) / part->width, (upright.y - part->top) / part->height};
  }
  // The result's pixels for each stored one, along the result's axes.
  double scale_x() const { return width / (part->width * (turn.swaps ? stored_height : stored_width)); }
  double scale_y() const { return height / (part->height * (turn.swaps ? stored_width : stored_height)); }
};

}  // namespace whet
