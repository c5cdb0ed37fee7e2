// What is shown of a picture that is worked out on every other frame. Each frame's result here is one flat level.
#include "restore/between_frames.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "support/pictures.h"

namespace whet::restore {
namespace {

using temporal::kBlock;
using temporal::Picture;

constexpr int kWidth = 112, kHeight = 256, kStep = 320;

// Outside the area, the rows hold rubbish. Two threads bring every row.
Picture shown(BetweenFrames& between, int level, const std::function<bool(int, int)>& at_once) {
  Picture picture;
  picture.resize(kWidth, kHeight);
  between.plan(picture, at_once);
  RestoredRows rows;
  rows.resize_like(picture);
  for (int turn = 0; turn < kHeight; ++turn) {
    const int y = turn / 2;
    for (const auto& [plane, row] : temporal::rows_with_chroma(y)) {
      const int shift = plane == 0 ? 0 : 1;
      std::fill_n(rows.row_to_write(plane, row), rows.width(plane), -temporal::kMidGrey);
      for (const network::Span span : between.area().row(2 * y / kBlock)) {
        std::fill_n(rows.row_to_write(plane, row) + (span.left >> shift), span.width() >> shift, level);
      }
    }
    between.exchange(y, rows);
    for (const auto& [plane, row] : temporal::rows_with_chroma(y)) {
      std::copy_n(rows.row(plane, row), rows.width(plane), picture.planes.at(plane).row(row));
    }
  }
  return picture;
}

bool everywhere(int /*x*/, int /*y*/) { return true; }
bool nowhere(int /*x*/, int /*y*/) { return false; }

TEST(BetweenFrames, ASteadyChangeComesAFrameLateForHalfTheWork) {
  test::for_each_simd_level([] {
    BetweenFrames between;
    shown(between, 0, everywhere);
    shown(between, kStep, nowhere);
    for (int n = 2; n < 6; ++n) {
      const Picture picture = shown(between, n * kStep, nowhere);
      // In the middle of one stripe, and of the next.
      for (const int y : {32, 112}) EXPECT_EQ(picture.luma().row(y)[50], (n - 1) * kStep) << n;
      EXPECT_EQ(picture.planes[2].row(16)[25], (n - 1) * kStep) << n;
      EXPECT_NE(between.area().row(32 / kBlock).empty(), between.area().row(112 / kBlock).empty());
    }
  });
}

TEST(BetweenFrames, WhatComesAtOnceFadesIntoTheRest) {
  BetweenFrames between;
  shown(between, 0, everywhere);
  for (int n = 1; n < 12; ++n) {
    const int across = n * 3 % 7, down = n * 5 % 16;
    const Picture picture = shown(between, n * kStep, [=](int x, int y) { return x == across && y == down; });
    for (int plane = 0; plane < 3; ++plane) {
      const temporal::Samples& samples = picture.planes.at(plane);
      const int side = plane == 0 ? kBlock : kBlock / 2;
      int steepest = 0;
      for (int y = 0; y < samples.height(); ++y) {
        for (int x = 0; x < samples.width(); ++x) {
          const int own = samples.row(y)[x];
          ASSERT_GE(own, x / side == across && y / side == down ? n * kStep : (n - 2) * kStep) << x << ", " << y;
          ASSERT_LE(own, n * kStep);
          steepest = std::max({steepest, std::abs(own - samples.row(y)[std::max(x - 1, 0)]),
                               std::abs(own - samples.row(std::max(y - 1, 0))[x])});
        }
      }
      EXPECT_LE(steepest, 3 * kStep / side) << n;
    }
  }
}

}  // namespace
}  // namespace whet::restore
