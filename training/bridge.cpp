// Lets the training run the engine's own steps before the network, so that it learns from what it will see.
#include <algorithm>
#include <cstdint>
#include <string_view>

#include "core/parallel.h"
#include "restore/motion_deblur.h"
#include "restore/network_inputs.h"
#include "restore/survey.h"

namespace {

using namespace whet;

struct Clip {
  temporal::RunningMean frames;
  restore::MotionDeblur motion_deblur;
  const temporal::Picture* mean = nullptr;
  restore::Enlargement enlargement;
};

Clip& clip() {
  static Clip only;
  return only;
}

}  // namespace

#define WHET_BRIDGE extern "C" [[gnu::visibility("default")]]

WHET_BRIDGE int tile_features() { return restore::kTileFeatures; }

WHET_BRIDGE int variance_feature() { return restore::kMeanVariance; }

WHET_BRIDGE void start_clip(int easing_frames, float enlarged_across, float enlarged_down) {
  set_thread_count(1);
  clip().frames.reset();
  clip().frames.ease_over(easing_frames);
  clip().enlargement = {enlarged_across, enlarged_down};
}

// 8-bit 4:2:0, whose sides are multiples of a tile. Says whether blur from motion was undone.
WHET_BRIDGE int add_frame(const std::uint8_t* samples, int width, int height) {
  Frame frame{.channels = Channels::kYuv, .chroma_shift_x = 1, .chroma_shift_y = 1};
  for (int index = 0; index < 3; ++index) {
    Plane& plane = frame.planes.at(index) = Plane(frame.plane_format(index, {.width = width, .height = height}));
    for (int y = 0; y < plane.height(); ++y, samples += plane.width()) {
      std::copy_n(samples, plane.width(), plane.row<std::uint8_t>(y));
    }
  }
  clip().frames.add(frame);
  clip().mean = &clip().motion_deblur.run(clip().frames, clip().enlargement.enlarges() ? 0 : 1);
  return clip().mean != &clip().frames.mean() ? 1 : 0;
}

// By row, column and channel. The conditioning is not to be had, since it is being trained.
WHET_BRIDGE void read_input(const char* name, std::int16_t* out) {
  const auto* shape = std::ranges::find(restore::kInputShapes, std::string_view(name), &restore::InputShape::name);
  const auto input = static_cast<restore::Input>(shape - restore::kInputShapes.begin());
  const temporal::Picture& mean = *clip().mean;
  PaddedGrid<std::int32_t> lines;
  lines.resize(mean.width >> shape->level, shape->channels / 2, 0);
  const network::TensorRow row{lines.row(0), lines.stride()};
  const restore::Conditioning none;
  for (int y = 0; y < mean.height >> shape->level; ++y) {
    restore::read_input(input, clip().frames, mean, none, y, {0, lines.width()}, row);
    for (int x = 0; x < lines.width(); ++x) {
      for (int channel = 0; channel < shape->channels; ++channel) *out++ = row.at(x, channel);
    }
  }
}

// By feature, and then tile.
WHET_BRIDGE void read_features(float* out) {
  static restore::Survey survey;
  const temporal::Picture& mean = *clip().mean;
  const int tiles = mean.width / restore::kTile * (mean.height / restore::kTile);
  survey.run(clip().frames, mean, tiles, clip().enlargement);
  for (int feature = 0; feature < restore::kTileFeatures; ++feature) {
    out = std::copy_n(survey.features().row(feature), tiles, out);
  }
}
