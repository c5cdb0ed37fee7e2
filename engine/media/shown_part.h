// The part of the upright input that a result shows, in shares of its width and height.
#pragma once

namespace whet {

struct ShownPart {
  double left = 0;
  double top = 0;
  double width = 1;
  double height = 1;

  bool operator==(const ShownPart&) const = default;
};

}  // namespace whet
