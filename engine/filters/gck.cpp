// Sharpens and removes noise in one pass, on the Walsh–Hadamard projections of every window, or block of frames.
#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>

#include "convolve/gray_code/shrinker.h"
#include "filters/luma_filter.h"
#include "filters/specs.h"

namespace whet {
namespace {

int frames_of(const Settings& settings) { return std::stoi(settings.text("frames")); }

class GrayCodeFilter final : public LumaFilter {
 public:
  void prepare(const Settings& settings, const PlaneFormat& format) override {
    const int size = std::stoi(settings.text("size"));
    settings_ = {.size = size,
                 .gain = settings.real("gain"),
                 .threshold = settings.real("threshold"),
                 .kernels = std::min(settings.integer("kernels"), size * size),
                 .frames = frames_of(settings)};
    shrinker_.prepare(settings_, format);
  }

  void run(std::span<const Plane> in, Plane& out) override { shrinker_.run(in, out); }

  std::string summary() const override {
    const auto [size, frames] = std::pair(settings_.size, settings_.frames);
    return fmt::format("{0} of {1} kernels, {2}×{2}{3}", settings_.kernels * frames, size * size * frames, size,
                       frames > 1 ? fmt::format(" over {} frames", frames) : "");
  }

 private:
  WalshSettings settings_;
  WalshShrinker shrinker_;
};

}  // namespace

FilterSpec gck_spec() {
  constexpr double kAllKernels = kMaxWalshSize * kMaxWalshSize;
  return {.name = "gck",
          .label = "Sharpen and denoise",
          .help = "Removes faint patterns and strengthens clear ones, with Gray-code kernels. Suits noisy video.",
          .parameters =
              {gain_parameter(),
               {.name = "threshold",
                .label = "Threshold",
                .help = "Patterns fainter than this are removed. Start at the noise's standard deviation.",
                .unit = "levels",
                .maximum = 64,
                .initial = 0.0},
               {.name = "size",
                .label = "Window",
                .help = "The side of each window. Larger ones reach coarser detail and noise, and are slower.",
                .unit = "pixels",
                .kind = ParameterKind::kChoice,
                .choices = {"4", "8", "16"},
                .initial = std::string("4")},
               {.name = "kernels",
                .label = "Kernels",
                .help = "Treat at most this many kernels, coarsest first, and pass the rest unchanged.",
                .kind = ParameterKind::kInteger,
                .minimum = 1,
                .maximum = kAllKernels,
                .initial = kAllKernels,
                .logarithmic = true,
                .advanced = true},
               {.name = "frames",
                .label = "Frames",
                .help = "How many frames each window spans. More remove more noise where little moves, and are slower.",
                .kind = ParameterKind::kChoice,
                .choices = {"1", "2", "4", "8"},
                .initial = std::string("1")}},
          .gentle_start = "gain=0.5",
          .history = [](const Settings& settings) { return History{.window = frames_of(settings) - 1}; },
          .make = make_luma_filter<GrayCodeFilter>};
}

}  // namespace whet
