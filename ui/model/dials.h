// The sliders of a chain that the grid can show several values of.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "filters/chain.h"

namespace whet::ui {

struct Dial {
  std::string title;  // tells it from the chain's others
  const Parameter* parameter = nullptr;
  std::vector<std::string> suggested;  // about five values that are worth seeing
  // Takes a value as it would be typed, and throws UsageError. It is empty for the strength, which is in no chain.
  std::function<void(Chain&, std::string_view)> set;
  bool is_at_the_top = false;  // of the panel, where it is in per cent
};

// The strength first. Whatever changes the size is left out, since all panes have one.
std::vector<Dial> dials_of(const Chain& chain);

}  // namespace whet::ui
