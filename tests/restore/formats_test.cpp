// Every layout, depth and size that a chain takes, on every processor and any number of threads.
#include "core/simd.h"
#include "filters/chain_runner.h"
#include "support/damage.h"

namespace whet {
namespace {

using test::Picture;
using test::planes_agree;

struct Layout {
  Channels channels = Channels::kYuv;
  int shift_x = 0;
  int shift_y = 0;
};
constexpr std::array<Layout, 8> kLayouts{{{Channels::kGrey},
                                          {Channels::kRgb},
                                          {Channels::kYuv, 0, 0},
                                          {Channels::kYuv, 1, 0},
                                          {Channels::kYuv, 1, 1},
                                          {Channels::kYuv, 0, 1},
                                          {Channels::kYuv, 2, 0},
                                          {Channels::kYuv, 2, 2}}};

template <typename Paint>
Frame frame_of(const Layout& layout, const PlaneFormat& format, const Paint& paint) {
  Frame frame{.channels = layout.channels, .chroma_shift_x = layout.shift_x, .chroma_shift_y = layout.shift_y};
  for (int i = 0; i < frame.plane_count(); ++i) frame.planes.at(i) = paint(i, frame.plane_format(i, format));
  return frame;
}

// Gentle slopes, a different one in each plane.
Picture slope(int plane, const PlaneFormat& format) {
  Picture picture(format.width, format.height);
  for (int y = 0; y < format.height; ++y) {
    for (int x = 0; x < format.width; ++x)
      picture(x, y) = 100 + 10 * plane + 20.0 * (plane == 1 ? y : x) / format.width;
  }
  return picture;
}

Frame noisy_slopes(const Layout& layout, const PlaneFormat& format, unsigned seed = 0) {
  return frame_of(layout, format, [&](int plane, const PlaneFormat& own) {
    return test::noisy(slope(plane, own), 5, 3 * seed + plane).quantised(own.depth);
  });
}

TEST(RestoreFormats, EveryPlaneOfEveryLayoutAndDepthLosesNoise) {
  for (const Layout& layout : kLayouts) {
    for (const int depth : {8, 10, 16}) {
      const Frame in = noisy_slopes(layout, {.width = 131, .height = 99, .depth = depth});
      const Frame out = ChainRunner(parse_chain("restore")).run(in);
      for (int i = 0; i < in.plane_count(); ++i) {
        const Plane& plane = in.planes.at(i);
        EXPECT_GT(test::improvement(out.planes.at(i), plane, slope(i, plane.format())), 3)
            << "plane " << i << " at " << depth << " bits, shifts " << layout.shift_x << layout.shift_y;
      }
    }
  }
}

TEST(RestoreFormats, SixteenBitsKeepWhatEightCannotHold) {
  const PlaneFormat format{.width = 128, .height = 64, .depth = 16};
  const Plane in = slope(0, format).quantised(16);
  const Plane out = ChainRunner(parse_chain("restore")).run(in);
  const Rect middle{.x = 16, .y = 16, .width = 96, .height = 32};
  EXPECT_GT(test::improvement(out.crop(middle), Picture(in).quantised(8).crop(middle), Picture(in.crop(middle))), 3);
}

TEST(RestoreFormats, AnySizeAndContentStaysInRange) {
  for (const auto [width, height] : test::kAwkwardSizes) {
    for (const Layout& layout : kLayouts) {
      ChainRunner runner(parse_chain("restore=effort=fast:gain=10:blur=3:noise=0:definition=3,restore"));
      for (int kind = 0; kind < 3; ++kind) {
        const Frame out = runner.run(
            frame_of(layout, {.width = width, .height = height, .depth = 10}, [&](int plane, const PlaneFormat& own) {
              return test::misaligned(test::test_planes(own, plane).at(kind));
            }));
        ASSERT_EQ(out.width(), width);
        for (int i = 0; i < out.plane_count(); ++i) {
          EXPECT_TRUE(planes_agree(Picture(out.planes.at(i)).quantised(10), out.planes.at(i)));
        }
      }
    }
  }
}

Frame after_three_frames(const Layout& layout, const PlaneFormat& format, const char* chain) {
  ChainRunner runner(parse_chain(chain));
  const Picture scene = test::gaussian_blurred(test::scene_picture(format.width + 8, format.height), 1);
  Frame out;
  for (int n = 0; n < 3; ++n) {
    Frame in = noisy_slopes(layout, format, n);
    in.planes[0] = test::noisy(scene, 3, n)
                       .quantised(format.depth)
                       .crop({.x = 3 * n, .width = format.width, .height = format.height});
    out = runner.run(in);
  }
  return out;
}

TEST(RestoreFormats, TheThreadCountChangesNothing) {
  // The first is large enough for its noise to be taken from some rows only.
  for (const auto& [layout, format] : {std::pair(kLayouts[4], PlaneFormat{.width = 650, .height = 490}),
                                       {kLayouts[1], {.width = 75, .height = 301, .depth = 12}}}) {
    std::vector<Frame> results;
    for (const int threads : {1, 2, 5}) {
      test::with_threads(threads,
                         [&] { results.push_back(after_three_frames(layout, format, "restore=definition=1")); });
      for (int i = 0; i < 3; ++i) EXPECT_TRUE(planes_agree(results.back().planes.at(i), results[0].planes.at(i)));
    }
  }
}

TEST(RestoreFormats, VnniChangesNothing) {
  test::for_each_simd_level([] {
    const auto restored = [](bool vnni) {
      allow_vnni(vnni);
      return after_three_frames(kLayouts[4], {.width = 214, .height = 54}, "restore=effort=fast,restore");
    };
    const Frame without = restored(false), with = restored(true);
    for (int i = 0; i < 3; ++i) EXPECT_TRUE(planes_agree(with.planes.at(i), without.planes.at(i)));
  });
}

TEST(RestoreFormats, InstructionSetsDifferOnlyByRounding) {
  for (const Layout& layout : kLayouts) {
    std::vector<Frame> results;
    test::for_each_simd_level([&] {
      results.push_back(
          after_three_frames(layout, {.width = 149, .height = 53}, "restore=effort=fast:definition=1:gain=1.5"));
      for (int i = 0; i < results[0].plane_count(); ++i) {
        EXPECT_TRUE(planes_agree(results.back().planes.at(i), results[0].planes.at(i), 1));
      }
    });
  }
}

}  // namespace
}  // namespace whet
