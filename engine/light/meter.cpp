#include "light/meter.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "core/resources.h"
#include "light/borders.h"

namespace whet::light {
namespace {

constexpr int kSide = Thumbnail::kSide;
constexpr int kFeatures = 8;
// As training/light/network.py counts its layers.
constexpr int kAmountsLayer = 10;
constexpr int kPlacesLayer = 14;

float peak_of(const Rgb& rgb) { return std::max({rgb[0], rgb[1], rgb[2]}); }

// As features_of in training/light/network.py.
void write_features(const std::vector<Rgb>& pixels, Tensor& features) {
  constexpr float kFloor = 0.03F;
  const float share = 1.0F / static_cast<float>(pixels.size());
  std::array<float, 3> means{};
  float mean_square = 0;
  for (int i = 0; i < std::ssize(pixels); ++i) {
    const float red = std::log(pixels[i][0] + kFloor);
    const float green = std::log(pixels[i][1] + kFloor);
    const float blue = std::log(pixels[i][2] + kFloor);
    float* const pixel = features.at(i % kSide, i / kSide);
    pixel[0] = (red + 2 * green + blue) / 4 + 1;
    pixel[1] = 2 * (red - blue);
    pixel[2] = 2 * (red + blue) - 4 * green;
    for (int channel = 0; channel < 3; ++channel) means[channel] += share * pixel[channel];
    mean_square += share * peak_of(pixels[i]) * peak_of(pixels[i]);
  }
  const float typical_peak = std::sqrt(mean_square) + kFloor;
  for (int i = 0; i < std::ssize(pixels); ++i) {
    float* const pixel = features.at(i % kSide, i / kSide);
    for (int channel = 0; channel < 3; ++channel) pixel[3 + channel] = pixel[channel] - means[channel];
    pixel[6] = 2 * peak_of(pixels[i]) - 1;
    pixel[7] = peak_of(pixels[i]) / typical_peak - 1;
  }
}

// A dim room has something to show nearly everywhere. Where most of a picture is black, it is night, and more light
// would only make a grey day of the noise.
float most_exposure(const Grid<Rgb>& colours) {
  constexpr float kAtNight = 2.5F;
  constexpr float kInARoom = 5;
  constexpr float kBlack = 0.015F;
  constexpr float kVisible = 0.05F;
  float visible = 0;
  for (const Rgb& cell : colours) visible += std::clamp((peak_of(cell) - kBlack) / (kVisible - kBlack), 0.0F, 1.0F);
  visible /= static_cast<float>(colours.size());
  return std::lerp(kAtNight, kInARoom, std::clamp(2 * visible - 0.5F, 0.0F, 1.0F));
}

// A picture that is middle grey already may be a white wall or a grey one. It gets half a stop at most, so that either
// mistake is small, and the limit rises smoothly as the picture darkens.
float most_beyond_camera(const Grid<Rgb>& colours) {
  constexpr float kMiddleGrey = 0.46F;  // 18% of white
  constexpr float kAtMiddleGrey = 0.5F;
  constexpr float kForEachStopBelow = 1.5F;
  Grid<float> luma{};
  std::ranges::transform(colours, luma.begin(), luma_of);
  std::ranges::sort(luma);
  const auto middle_half = std::span(luma).subspan(luma.size() / 4, luma.size() / 2);
  const float middle = std::reduce(middle_half.begin(), middle_half.end()) / static_cast<float>(middle_half.size());
  return kAtMiddleGrey + kForEachStopBelow * kGamma * std::log2(kMiddleGrey / std::clamp(middle, 0.01F, kMiddleGrey));
}

Grid<Rgb> coarse_colours(const std::vector<Rgb>& pixels) {
  constexpr int kCell = kSide / kGridSide;
  Grid<Rgb> colours{};
  for (int i = 0; i < std::ssize(pixels); ++i) {
    Rgb& cell = colours[i / kSide / kCell * kGridSide + i % kSide / kCell];
    for (int channel = 0; channel < 3; ++channel) cell[channel] += pixels[i][channel] / (kCell * kCell);
  }
  return colours;
}

// What the network answers, in stops.
struct Amounts {
  float exposure = 0;
  float warmth = 0;
  float tint = 0;
  float shadows = 0;
};

// A slight cast is as likely the scene's own colour or the camera's taste, and mending it would only make it waver.
float eased_in(float cast) {
  constexpr float kSlight = 0.15F;
  return cast * cast * cast / (cast * cast + kSlight * kSlight);
}

// The dead zones are those of training/light/network.py. They leave a good picture exactly as it is.
Amounts amounts_of(const Tensor& answer) {
  constexpr float kUnseenCast = 0.08F;
  const auto cast = [&](float stops) {
    return std::clamp(eased_in(stops - std::clamp(stops, -kUnseenCast, kUnseenCast)), -1.0F, 1.0F);
  };
  const float* const stops = answer.at(0, 0);
  return {.exposure = std::max(stops[0], 0.0F),
          .warmth = cast(stops[1]),
          .tint = cast(stops[2]),
          .shadows = std::max(stops[3], 0.0F)};
}

// As shade_of in training/light/network.py.
Grid<Shade> shade_of(float shadows, const Tensor& places) {
  constexpr float kToSpare = 1.2F;
  constexpr float kMostShadows = 4;
  const float deepest = 1 - signal_gain(-std::min(kToSpare * shadows, kMostShadows));
  const auto sigmoid = [](float logit) { return 1 / (1 + std::exp(-logit)); };
  Grid<Shade> shade{};
  for (int i = 0; i < std::ssize(shade); ++i) {
    const float* const cell = places.at(i % kGridSide, i / kGridSide);
    const float depth = deepest * sigmoid(cell[0]);
    shade[i] = {.depth = depth, .slope = 2 * depth * sigmoid(cell[1])};
  }
  return shade;
}

Shade mixed(const Shade& first, const Shade& second, float share) {
  return {std::lerp(first.depth, second.depth, share), std::lerp(first.slope, second.slope, share)};
}

Rgb mixed(Rgb first, const Rgb& second, float share) {
  for (int channel = 0; channel < 3; ++channel) first[channel] = std::lerp(first[channel], second[channel], share);
  return first;
}

// From a grid that covers only `area`.
template <typename Cell>
Grid<Cell> over_whole_frame(const Grid<Cell>& grid, const Rect& area, const Frame& frame) {
  if (area.width == frame.width() && area.height == frame.height()) return grid;
  const auto find = [](int cell, int whole, int start, int length) {
    return between_cells(static_cast<float>(((cell + 0.5) * whole / kGridSide - start) / length));
  };
  Grid<Cell> spread{};
  for (int i = 0; i < std::ssize(spread); ++i) {
    const Between across = find(i % kGridSide, frame.width(), area.x, area.width);
    const Between down = find(i / kGridSide, frame.height(), area.y, area.height);
    const auto in_row = [&](int row) {
      return mixed(grid[row * kGridSide + across.first], grid[row * kGridSide + across.second], across.share);
    };
    spread[i] = mixed(in_row(down.first), in_row(down.second), down.share);
  }
  return spread;
}

}  // namespace

Meter::Meter() : network_(resource("resources/models/light.bin"), kSide, kFeatures) {}

Metering Meter::measure(const Frame& frame) {
  const Rect area = picture_area(frame);
  thumbnail_.take(frame, area);
  write_features(thumbnail_.pixels(), network_.input());
  network_.run();

  const Grid<Rgb> colours = coarse_colours(thumbnail_.pixels());
  const Amounts amounts = amounts_of(network_.output(kAmountsLayer));
  Correction needed{.shade = over_whole_frame(shade_of(amounts.shadows, network_.output(kPlacesLayer)), area, frame)};
  if (frame.channels != Channels::kGrey) {
    needed.warmth = amounts.warmth;
    needed.tint = amounts.tint;
  }
  // No channel is ever lowered, so that what the camera clipped stays white.
  const float for_balance = -std::ranges::min(balance_stops(needed.warmth, needed.tint));
  const float exposure = std::min(amounts.exposure, most_beyond_camera(colours));
  needed.exposure = std::min(exposure + for_balance, most_exposure(colours));
  return {.needed = needed, .colours = over_whole_frame(colours, area, frame)};
}

}  // namespace whet::light
