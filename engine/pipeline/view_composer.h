// Draws a view as one frame, with its labels, for export.
#pragma once

#include <map>
#include <string>

#include "pipeline/view.h"

namespace whet {

class ViewComposer {
 public:
  ViewComposer(View view, double wipe, Baseline baseline) : view_(view), wipe_(wipe), baseline_(baseline) {}

  Frame compose(const Frame& original, const Frame& result);

 private:
  void draw_label(const Pane& pane, Frame& frame);

  View view_;
  double wipe_;
  Baseline baseline_;
  std::map<Pane::Content, Plane> lettering_;
};

}  // namespace whet
