#include "draw/yuyv_packer.h"

#include <gtest/gtest.h>

#include "support/frames.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

using Triple = std::array<double, 3>;

// From red, green and blue between 0 and 1, by the standard's own formulae.
Triple limited_601(const Triple& rgb) {
  const double luma = 0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2];
  return {16 + 219 * luma, 128 + 224 * (rgb[2] - luma) / 1.772, 128 + 224 * (rgb[0] - luma) / 1.402};
}

Triple from_full_709(const Triple& yuv) {
  const double red = yuv[0] + 1.5748 * (yuv[2] - 128);
  const double blue = yuv[0] + 1.8556 * (yuv[1] - 128);
  return {red / 255, (yuv[0] - 0.2126 * red - 0.0722 * blue) / 0.7152 / 255, blue / 255};
}

Triple packed_at(const YuyvPacker& packer, int width, int x, int y) {
  const auto pair = packer.bytes().subspan(2 * (y * width + x / 2 * 2), 4);
  return {1.0 * pair[x % 2 * 2], 1.0 * pair[1], 1.0 * pair[3]};
}

double varied(int plane, int x, int y) { return 100 + (37 * x + 11 * y + 19 * plane) % 56; }

TEST(YuyvPacker, PassesLimited601OnUnchangedAtAnyWidth) {
  for_each_simd_level([] {
    for (const int width : {2, 14, 34, 130}) {
      Frame frame = painted_frame(Channels::kYuv, {.width = width, .height = 5}, varied);
      YuyvPacker packer(width, 5);
      packer.draw(frame);
      for (int at = 0; at < width * 5; ++at) {
        const auto [y, x] = std::div(at, width);
        ASSERT_EQ(packed_at(packer, width, x, y),
                  (Triple{varied(0, x, y), varied(1, x / 2, y / 2), varied(2, x / 2, y / 2)}));
      }
    }
  });
}

TEST(YuyvPacker, ConvertsOtherMatricesAndRanges) {
  for_each_simd_level([] {
    Frame frame = painted_frame(Channels::kYuv, {.width = 70, .height = 4}, varied);
    frame.colour = {.range = Range::kFull, .matrix = 1};
    YuyvPacker packer(70, 4);
    packer.draw(frame);
    for (int x = 0; x < 70; ++x) {
      const Triple expected = limited_601(from_full_709({varied(0, x, 3), varied(1, x / 2, 1), varied(2, x / 2, 1)}));
      for (int i = 0; i < 3; ++i) ASSERT_NEAR(packed_at(packer, 70, x, 3)[i], expected[i], 0.51) << x;
    }
  });
}

TEST(YuyvPacker, FitsAnotherShapeBetweenBlackBarsAndClearsWhatItLeaves) {
  for_each_simd_level([] {
    const auto orange = [](int plane, int /*x*/, int /*y*/) { return std::array{250, 120, 20}[plane]; };
    const Triple expected = limited_601({250 / 255.0, 120 / 255.0, 20 / 255.0});
    constexpr Triple kBlack{16, 128, 128};
    YuyvPacker packer(64, 32);
    packer.draw(painted_frame(Channels::kRgb, {.width = 64, .height = 32}, orange));
    EXPECT_NEAR(packed_at(packer, 64, 63, 31)[0], expected[0], 1);

    packer.draw(painted_frame(Channels::kRgb, {.width = 100, .height = 100, .depth = 16}, orange));
    for (const int x : {0, 15, 48, 63}) EXPECT_EQ(packed_at(packer, 64, x, 16), kBlack) << x;
    for (const int x : {16, 47}) {
      for (int i = 0; i < 3; ++i) EXPECT_NEAR(packed_at(packer, 64, x, 16)[i], expected[i], 1.5) << x;
    }

    packer.draw({});
    EXPECT_EQ(packed_at(packer, 64, 32, 16), kBlack);
  });
}

}  // namespace
}  // namespace whet::test
