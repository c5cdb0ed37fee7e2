// Draws a view as one frame, with its labels, for export.
#pragma once

#include <map>
#include <string>
#include <utility>

#include "pipeline/view.h"

namespace whet {

class ViewComposer {
 public:
  ViewComposer(View view, double wipe, PaneNames names) : view_(view), wipe_(wipe), names_(std::move(names)) {}

  Frame compose(const Frame& original, const Frame& result);

 private:
  void draw_label(const Pane& pane, Frame& frame);

  View view_;
  double wipe_;
  PaneNames names_;
  std::map<Pane::Content, Plane> lettering_;
};

}  // namespace whet
