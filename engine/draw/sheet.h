// Several pictures in rows and columns, each under its name, as one frame for a report.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "draw/display/display_converter.h"

namespace whet {

struct SheetPane {
  Frame picture;
  Projection projection;  // only the size of its target counts
  std::string name;
  std::vector<std::string> notes;  // in fainter letters, below the name
};

// That part of a picture at 1:1. Only pixels that are not square are stretched across.
Projection exact_projection(const Frame& picture, const Rect& part);

// The sheet is 8-bit RGB, in the colours that the window shows. Its sides are even.
class SheetComposer {
 public:
  // The first call settles the layout and the words, so later ones must differ only in what the panes show.
  // There is at least one pane. Throws Error for a sheet that would pass the limits.
  Frame compose(std::span<const SheetPane> panes, bool still);
  // That first step alone.
  void lay_out(std::span<const SheetPane> panes, bool still);

 private:
  ScreenImage page_;
  std::vector<Rect> places_;
  DisplayConverter converter_;
};

}  // namespace whet
