#include "pipeline/playback/placement.h"

#include <gtest/gtest.h>

namespace whet {
namespace {

Frame frame_of(int width, int height, Rational pixel_aspect = {}) {
  return {.planes = {Plane({.width = width, .height = height})}, .pixel_aspect = pixel_aspect};
}

TEST(Placement, FitsAndCentresWithTheShapeKept) {
  const Placement placed = place_panes(View::kResult, frame_of(144, 108, {4, 3}), 0, {.width = 96, .height = 100});
  EXPECT_EQ(placed.panes.at(0).projection.target, (Rect{0, 23, 96, 54}));
  EXPECT_DOUBLE_EQ(placed.zoom, 0.5);
}

TEST(Placement, KeepsClearOfWhatCoversTheBottomIfItCan) {
  const auto top = [](int covered) {
    const Viewport viewport{.width = 100, .height = 100, .covered = covered};
    return place_panes(View::kResult, frame_of(200, 100), 0, viewport).panes.at(0).projection.target.y;
  };
  EXPECT_EQ(top(20), 15);
  EXPECT_EQ(top(80), 0);
}

TEST(Placement, BothHalvesShowTheSameExactPixels) {
  const Viewport viewport{.width = 105, .height = 40, .gap = 4, .zoom = 1, .centre_x = 0.333, .centre_y = 1};
  const Placement placed = place_panes(View::kSideBySide, frame_of(200, 100), 0, viewport);
  ASSERT_EQ(placed.panes.size(), 2);
  EXPECT_EQ(placed.panes[0].projection.target, (Rect{0, 0, 50, 40}));
  EXPECT_EQ(placed.panes[1].projection.target, (Rect{54, 0, 50, 40}));
  for (const PlacedPane& pane : placed.panes) {
    EXPECT_EQ(pane.projection.across.origin, 42);
    EXPECT_EQ(pane.projection.down.origin, 60);
    EXPECT_EQ(pane.projection.across.step, 1);
  }
}

TEST(Placement, AWipeDividesWhatIsVisible) {
  const Placement placed = place_panes(View::kWipe, frame_of(200, 100), 0.25, {.width = 80, .height = 40, .zoom = 2});
  ASSERT_EQ(placed.panes.size(), 2);
  EXPECT_EQ(placed.panes[1].projection.target, (Rect{20, 0, 60, 40}));
  EXPECT_EQ(placed.panes[1].projection.across.origin, placed.panes[0].projection.across.origin + 10);
}

TEST(Placement, AGridsPanesShowTheSameExactPixelsAndNeverOverlap) {
  for (int count = 2; count <= 16; ++count) {
    const Viewport viewport{.width = 951, .height = 533, .gap = 4, .zoom = 1, .centre_x = 0.3, .centre_y = 0.9};
    const std::vector<PlacedPane> panes = place_grid(count, frame_of(1920, 1080), viewport).panes;
    ASSERT_EQ(panes.size(), count);
    for (int index = 1; index < count; ++index) {
      const auto& [target, across, down] = panes[index].projection;
      const Projection& before = panes[index - 1].projection;
      EXPECT_EQ(std::tie(across.origin, down.origin, across.step),
                std::tuple(before.across.origin, before.down.origin, 1));
      EXPECT_TRUE(target.x > before.target.x + target.width || target.y > before.target.y + target.height);
      EXPECT_TRUE(target.x >= 0 && target.x + target.width <= 951 && target.y + target.height <= 533);
    }
  }
  EXPECT_TRUE(place_grid(16, frame_of(64, 64), {.width = 5, .height = 5, .gap = 4}).panes.empty());
}

TEST(Placement, StaysInsideAnyViewport) {
  for (const View view : {View::kResult, View::kSideBySide, View::kWipe}) {
    for (const Frame& frame : {frame_of(1, 1), frame_of(3, 999), frame_of(999, 2, {8, 9})}) {
      for (const std::optional<double> zoom : {std::optional<double>(), {0.125}, {32.0}}) {
        for (int side = 0; side < 12; ++side) {
          const Viewport viewport{.width = side, .height = side, .gap = 4, .zoom = zoom};
          for (const PlacedPane& pane : place_panes(view, frame, 0.5, viewport).panes) {
            const auto [x, y, width, height] = pane.projection.target;
            EXPECT_TRUE(x >= 0 && y >= 0 && x + width <= side && y + height <= side);
          }
        }
      }
    }
  }
}

}  // namespace
}  // namespace whet
