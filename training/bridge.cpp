// Lets the training run the engine's own running mean and survey, so that the networks learn from what they will see.
#include <algorithm>
#include <cstdint>

#include "core/parallel.h"
#include "restore/network_inputs.h"
#include "restore/survey.h"

namespace {

using namespace whet;

temporal::RunningMean& running_mean() {
  static temporal::RunningMean frames;
  return frames;
}

}  // namespace

#define WHET_BRIDGE extern "C" [[gnu::visibility("default")]]

WHET_BRIDGE int tile_features() { return restore::kTileFeatures; }

WHET_BRIDGE int variance_feature() { return restore::kMeanVariance; }

WHET_BRIDGE void start_clip(int easing_frames) {
  set_thread_count(1);
  running_mean().reset();
  running_mean().ease_over(easing_frames);
}

// 8-bit 4:2:0, whose sides are multiples of a tile.
WHET_BRIDGE void add_frame(const std::uint8_t* samples, int width, int height) {
  Frame frame{.channels = Channels::kYuv, .chroma_shift_x = 1, .chroma_shift_y = 1};
  for (int index = 0; index < 3; ++index) {
    Plane& plane = frame.planes.at(index) = Plane(frame.plane_format(index, {.width = width, .height = height}));
    for (int y = 0; y < plane.height(); ++y, samples += plane.width()) {
      std::copy_n(samples, plane.width(), plane.row<std::uint8_t>(y));
    }
  }
  running_mean().add(frame);
}

// By row, column and channel. The conditioning is not to be had, since it is being trained.
WHET_BRIDGE void read_input(const char* name, std::int16_t* out) {
  const auto* shape = std::ranges::find(restore::kInputShapes, name, &restore::InputShape::name);
  const auto input = static_cast<restore::Input>(shape - restore::kInputShapes.begin());
  const temporal::Picture& mean = running_mean().mean();
  PaddedGrid<std::int32_t> lines;
  lines.resize(mean.width >> shape->level, shape->channels / 2, 0);
  const network::TensorRow row{lines.row(0), lines.stride()};
  const restore::Conditioning none;
  for (int y = 0; y < mean.height >> shape->level; ++y) {
    restore::read_input(input, running_mean(), none, y, lines.width(), row);
    for (int x = 0; x < lines.width(); ++x) {
      for (int channel = 0; channel < shape->channels; ++channel) *out++ = row.at(x, channel);
    }
  }
}

// By feature, and then tile.
WHET_BRIDGE void read_features(float enlarged_across, float enlarged_down, float* out) {
  static restore::Survey survey;
  const temporal::Picture& mean = running_mean().mean();
  const int tiles = mean.width / restore::kTile * (mean.height / restore::kTile);
  survey.run(running_mean(), tiles, {enlarged_across, enlarged_down});
  for (int feature = 0; feature < restore::kTileFeatures; ++feature) {
    out = std::copy_n(survey.features().row(feature), tiles, out);
  }
}
