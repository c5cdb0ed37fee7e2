// The meter's parts: borders, the thumbnail, and the network against plain code.
#include "light/meter.h"

#include <random>

#include "core/resources.h"
#include "light/borders.h"
#include "light/rooms.h"

namespace whet::test {
namespace {

using light::Layer;
using light::Tensor;

Tensor joined(const std::vector<Tensor>& tensors, const std::vector<int>& sources) {
  int channels = 0;
  for (const int source : sources) channels += tensors[source].channels();
  Tensor result(tensors[sources.front()].side(), channels);
  for (int i = 0, side = result.side(); i < side * side; ++i) {
    float* next = result.at(i % side, i / side);
    for (const int source : sources) {
      const Tensor& from = tensors[source];
      next = std::copy_n(from.at(i % side * from.side() / side, i / side * from.side() / side), from.channels(), next);
    }
  }
  return result;
}

// Each value is value(x, y, channel).
Tensor tabulated(int side, int channels, const std::function<double(int, int, int)>& value) {
  Tensor result(side, channels);
  for (int i = 0; i < side * side * channels; ++i) {
    const int x = i / channels % side, y = i / channels / side;
    result.at(x, y)[i % channels] = static_cast<float>(value(x, y, i % channels));
  }
  return result;
}

Tensor plain_pool(const Tensor& in) {
  return tabulated(1, 2 * in.channels(), [&](int, int, int channel) {
    const int power = channel < in.channels() ? 1 : 4, area = in.side() * in.side();
    double mean = 0;
    for (int i = 0; i < area; ++i)
      mean += std::pow(in.at(i % in.side(), i / in.side())[channel % in.channels()], power) / area;
    return power == 1 ? mean : std::pow(mean + 1e-4, 0.25);
  });
}

Tensor plain_blur(const Tensor& in) {
  return tabulated(in.side(), in.channels(), [&](int x, int y, int channel) {
    double sum = 0;
    for (const int down : {-1, 0, 0, 1}) {
      for (const int across : {-1, 0, 0, 1}) sum += in.at(x + across, y + down)[channel];
    }
    return sum / 16;
  });
}

Tensor plain_convolution(const Layer& layer, const Tensor& in) {
  return tabulated(in.side() / layer.stride, layer.channels, [&](int x, int y, int channel) {
    double sum = layer.biases[channel];
    for (int tap = 0; tap < layer.kernel * layer.kernel; ++tap) {
      const float* pixel = in.at(x * layer.stride + tap % layer.kernel - layer.kernel / 2,
                                 y * layer.stride + tap / layer.kernel - layer.kernel / 2);
      for (int i = 0; i < in.channels(); ++i)
        sum += pixel[i] * layer.weights[(tap * in.channels() + i) * layer.channels + channel];
    }
    return layer.relu ? std::max(sum, 0.0) : sum;
  });
}

TEST(MeteringNetwork, EveryLayerAgreesWithPlainCode) {
  light::MeteringNetwork network(resource("resources/models/light.bin"), 64, 8);
  std::mt19937 random(1);
  network.input() = tabulated(64, 8, [&](int, int, int) { return std::uniform_real_distribution(-1.0, 1.0)(random); });
  std::vector<Tensor> expected{network.input()};
  for (const Layer& layer : network.layers()) {
    const Tensor in = joined(expected, layer.sources);
    expected.push_back(layer.kernel == 0 ? plain_pool(in)
                                         : plain_convolution(layer, layer.stride > 1 ? plain_blur(in) : in));
  }
  for_each_simd_level([&] {
    network.run();
    for (int layer = 1; layer < std::ssize(expected); ++layer) {
      const Tensor& wanted = expected[layer];
      tabulated(wanted.side(), wanted.channels(), [&](int x, int y, int channel) {
        EXPECT_NEAR(network.output(layer).at(x, y)[channel], wanted.at(x, y)[channel], 1e-3) << "layer " << layer;
        return 0;
      });
    }
  });
}

TEST(Thumbnail, IsTheMeanOfEachPartOfItsArea) {
  const Frame frame = rgb_frame(room());
  light::Thumbnail thumbnail;
  for_each_simd_level([&] {
    thumbnail.take(frame, {.x = 33, .y = 7, .width = 128, .height = 64});
    for (int i = 0; i < 64 * 64; ++i) {
      const auto at = [&](int across) { return frame.planes[2].at(33 + 2 * (i % 64) + across, 7 + i / 64); };
      ASSERT_NEAR(thumbnail.pixels()[i][2], (at(0) + at(1)) / 510.0, 1e-5);
    }
  });
}

TEST(Meter, FindsNoCastInGreyAndNothingWildAtAnySizeOrInAnyNoise) {
  light::Meter meter;
  for (const auto [width, height] : kAwkwardSizes) {
    for (const Plane& plane : test_planes({width, height, 10})) {
      const light::Correction needed = meter.measure({.planes = {misaligned(plane)}}).needed;
      EXPECT_TRUE(needed.exposure >= 0 && needed.exposure <= 5) << needed.exposure;
      EXPECT_EQ(needed.warmth, 0);
      EXPECT_EQ(needed.tint, 0);
    }
  }
}

TEST(PictureArea, LeavesOutABarWithACaptionButNotANightSkyOrAWall) {
  const Painter picture = room();
  const auto area_with = [&](const std::function<bool(int, int)>& covered, float level) {
    return light::picture_area(
        rgb_frame([&](int x, int y) { return covered(x, y) ? Rgb{level, level, level} : picture(x, y); }));
  };
  const Rect whole{.width = kRoomWidth, .height = kRoomHeight};
  const auto captioned_bar = [](int x, int y) { return y >= 100 && (y < 110 || y > 118 || x < 70 || x > 120); };
  EXPECT_EQ(area_with(captioned_bar, 0), (Rect{.width = kRoomWidth, .height = 100}));
  EXPECT_EQ(area_with([](int x, int y) { return y < 10 + x / 4; }, 0), whole);
  EXPECT_EQ(area_with([](int x, int) { return x < 40; }, 0.8F), whole);
  EXPECT_EQ(area_with([](int, int) { return true; }, 0), whole);
}

}  // namespace
}  // namespace whet::test
