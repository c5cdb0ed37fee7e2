// Lets the training run the engine's own running mean and survey, so that the networks learn from what they will see.
#include <algorithm>
#include <cstdint>

#include "core/parallel.h"
#include "restore/running_mean.h"
#include "restore/survey.h"

namespace {

using namespace whet;

// Reads 8-bit 4:2:0, and moves on past it.
Frame read_frame(const std::uint8_t*& samples, int width, int height) {
  Frame frame{.channels = Channels::kYuv, .chroma_shift_x = 1, .chroma_shift_y = 1};
  for (int index = 0; index < 3; ++index) {
    Plane& plane = frame.planes.at(index) = Plane(frame.plane_format(index, {.width = width, .height = height}));
    for (int y = 0; y < plane.height(); ++y, samples += plane.width()) {
      std::copy_n(samples, plane.width(), plane.row<std::uint8_t>(y));
    }
  }
  return frame;
}

template <typename T>
T* write_grid(const restore::Grid<T>& grid, T* out) {
  for (int y = 0; y < grid.height(); ++y) out = std::copy_n(grid.row(y), grid.width(), out);
  return out;
}

}  // namespace

// The sides must be multiples of a tile.
extern "C" [[gnu::visibility("default")]] void merge_and_survey(const std::uint8_t* clip, int frames, int width,
                                                                int height, std::int16_t* mean, float* variance,
                                                                float* features) {
  static restore::RunningMean running;
  static restore::Survey survey;
  if (thread_count() != 1) set_thread_count(1);
  running.reset();
  for (int index = 0; index < frames; ++index) running.add(read_frame(clip, width, height));
  survey.run(running, width / restore::kTile * (height / restore::kTile));
  for (const restore::Samples& plane : running.mean().planes) mean = write_grid(plane, mean);
  write_grid(running.variance(), variance);
  write_grid(survey.features(), features);
}
