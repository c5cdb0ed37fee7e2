#include "light/meter.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/resources.h"
#include "light/borders.h"

namespace whet::light {
namespace {

constexpr int kSide = Thumbnail::kSide;
constexpr int kFeatures = 8;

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

// Nothing up to `zone`, and all but the whole of a much larger value, with no step between.
float beyond(float value, float zone) { return std::abs(value) > zone ? value - zone * zone / value : 0; }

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

// The mean of the pixels whose `value` ranks between two shares.
float mean_between(const std::vector<Rgb>& pixels, float (*value)(const Rgb&), float low, float high) {
  std::array<float, std::size_t{kSide} * kSide> values{};
  std::ranges::transform(pixels, values.begin(), value);
  const auto at = [&](float share) { return values.begin() + std::lround(share * static_cast<float>(values.size())); };
  std::nth_element(values.begin(), at(low), values.end());
  std::nth_element(at(low), at(high), values.end());
  return std::reduce(at(low), at(high)) / static_cast<float>(at(high) - at(low));
}

// The network learnt from photographs, some of which are dark or bright on purpose. A camera's picture is not, so two
// rules of metering bound it: what is middle grey on the whole is not dim, and what has nothing bright in it is.
float bounded_exposure(float stops, const std::vector<Rgb>& pixels) {
  constexpr float kMiddleGrey = 0.46F;  // 18% of white
  constexpr float kClearlyDim = 0.34F;  // a stop less
  const float middle = mean_between(pixels, luma_of, 0.25F, 0.75F);
  const float brightest = mean_between(pixels, peak_of, 0.98F, 1);
  const float trust = std::clamp((kMiddleGrey - middle) / (kMiddleGrey - kClearlyDim), 0.0F, 1.0F);
  // The brightest things may be ¾ of a stop below white, or half a stop where all the rest is dim.
  const float to_white = -kGamma * std::log2(std::max(brightest, 0.01F)) - std::lerp(0.75F, 0.5F, trust);
  return std::max({trust * stops, to_white, 0.0F});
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

// As Network.forward in training/light/network.py ends.
Grid<Shade> shade_from(const Tensor& logits) {
  constexpr float kMostDepth = 0.72F;
  constexpr float kUnseen = 0.05F;
  const auto sigmoid = [](float logit) { return 1 / (1 + std::exp(-logit)); };
  Grid<Shade> shade{};
  for (int i = 0; i < std::ssize(shade); ++i) {
    const float* const cell = logits.at(i % kGridSide, i / kGridSide);
    const float depth = beyond(kMostDepth * sigmoid(cell[0]), kUnseen);
    shade[i] = {.depth = depth, .slope = 2 * depth * sigmoid(cell[1])};
  }
  // A small dark thing is more likely dark than shaded.
  constexpr float kLeastMean = 0.015F;
  float mean = 0;
  for (const Shade& cell : shade) mean += cell.depth / static_cast<float>(shade.size());
  const float share = std::clamp(mean / kLeastMean / 2 - 0.5F, 0.0F, 1.0F);
  for (Shade& cell : shade) cell = {.depth = share * cell.depth, .slope = share * cell.slope};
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
  // In stops. Smaller faults are within a camera's own taste, and such a picture is left exactly as it is.
  constexpr float kUnseenExposure = 0.2F;
  constexpr float kUnseenCast = 0.06F;

  const Rect area = picture_area(frame);
  thumbnail_.take(frame, area);
  write_features(thumbnail_.pixels(), network_.input());
  network_.run();

  const Grid<Rgb> colours = coarse_colours(thumbnail_.pixels());
  const float* const stops = network_.output(1).at(0, 0);
  Correction needed{.shade = over_whole_frame(shade_from(network_.output(0)), area, frame)};
  if (frame.channels != Channels::kGrey) {
    needed.warmth = std::clamp(beyond(stops[1] / 2, kUnseenCast), -1.0F, 1.0F);
    needed.tint = std::clamp(beyond(stops[2], kUnseenCast), -1.0F, 1.0F);
  }
  // No channel is ever lowered, so that what the camera clipped stays white.
  const float for_balance = -std::ranges::min(balance_stops(needed.warmth, needed.tint));
  const float exposure = beyond(bounded_exposure(stops[0], thumbnail_.pixels()), kUnseenExposure);
  needed.exposure = std::min(exposure + for_balance, most_exposure(colours));
  return {.needed = needed, .colours = over_whole_frame(colours, area, frame)};
}

}  // namespace whet::light
