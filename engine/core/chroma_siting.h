// Where a chroma sample lies among the luma samples that share it: 0 on the first, 1 on the last.
#pragma once

#include <array>

#include "core/frame.h"

namespace whet {

struct Siting {
  double across = 0;
  double down = 0.5;
};

inline Siting siting_of(const Colour& colour) {
  constexpr std::array<Siting, 7> kByLocation{{{0, 0.5}, {0, 0.5}, {0.5, 0.5}, {0, 0}, {0.5, 0}, {0, 1}, {0.5, 1}}};
  const auto location = static_cast<std::size_t>(colour.chroma_location);
  return location < kByLocation.size() ? kByLocation[location] : Siting{};
}

}  // namespace whet
