#include "core/padded_grid.h"

#include <gtest/gtest.h>

#include <stdexcept>

namespace whet {
namespace {

TEST(PaddedGrid, ASizeThatCouldNotBeHadIsTriedAgain) {
  constexpr int kHuge = 2'000'000'000;
  PaddedGrid<float> grid;
  grid.resize(4, 4, 1);
  for (int attempt = 0; attempt < 2; ++attempt) EXPECT_THROW(grid.resize(kHuge, kHuge, 0), std::length_error);
  EXPECT_EQ(grid.width(), 0);
  grid.resize(4, 4, 1);
  EXPECT_EQ(grid.row(4)[4], 0);
}

}  // namespace
}  // namespace whet
