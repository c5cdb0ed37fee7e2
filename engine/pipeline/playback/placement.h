// Where the panes of a view fall on a screen, at any zoom.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "draw/display/display_converter.h"
#include "pipeline/view.h"

namespace whet {

// Lengths are in the screen's own pixels.
struct Viewport {
  int width = 0;
  int height = 0;
  int gap = 0;                 // between pictures that are side by side
  int covered = 0;             // rows at the bottom that the picture avoids if it has room
  std::optional<double> zoom;  // screen rows for each picture row; empty to fit
  double centre_x = 0.5;       // the point in the middle of each pane, as a fraction of the picture
  double centre_y = 0.5;

  bool operator==(const Viewport&) const = default;
};

struct PlacedPane {
  Pane::Content content = Pane::Content::kResult;
  std::string label;
  Projection projection;
};

struct Placement {
  std::vector<PlacedPane> panes;
  double zoom = 1;
  double fitting_zoom = 1;
};

// Panes side by side show the same part of the picture. A wipe divides the part that is visible.
Placement place_panes(View view, const Frame& frame, double wipe, const Viewport& viewport,
                      const PaneNames& names = {});

// That many panes with no labels, row by row, which all show the same part. The first is the original.
Placement place_grid(int count, const Frame& frame, const Viewport& viewport);

}  // namespace whet
