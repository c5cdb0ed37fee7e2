// Random choices for the bodies of RapidCheck properties.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "support/pictures.h"

namespace whet::test {

// Both ends are included, and the whole range is in use from the first case on.
inline int any_between(int low, int high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

inline int any_depth() { return any_between(0, 1) == 0 ? 8 : any_between(9, 16); }

// One of the test planes, at any stride.
inline Plane any_plane(const PlaneFormat& format) {
  const Plane plane = test_planes(format, any_between(1, 1000)).at(any_between(0, 2));
  return misaligned(plane, any_between(0, 70));
}

inline std::vector<Plane> any_planes(const PlaneFormat& format, int count) {
  std::vector<Plane> planes(count);
  std::ranges::generate(planes, [&] { return any_plane(format); });
  return planes;
}

// Frames that all differ, in their strides too.
inline std::vector<Plane> planes_in_time(Plane (&make)(const PlaneFormat&, unsigned), const PlaneFormat& format,
                                         int count) {
  std::vector<Plane> planes(count);
  for (int frame = 0; frame < count; ++frame) planes[frame] = misaligned(make(format, frame + 1), 3 + frame);
  return planes;
}

}  // namespace whet::test
