// Sharpens with, or applies, a kernel of any shape, within one frame or over several.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "convolve/reshuffle/kernel_file.h"
#include "convolve/reshuffle/link_sets.h"
#include "convolve/reshuffle/quantise.h"
#include "convolve/reshuffle/reshuffler.h"
#include "core/error.h"
#include "filters/luma_filter.h"
#include "filters/specs.h"

namespace whet {
namespace {

Kernel chosen_kernel(const Settings& settings) {
  if (!settings.text("file").empty()) return read_kernel_file(settings.text("file"));
  const auto shape = std::ranges::find(kKernelShapeNames, settings.text("shape")) - kKernelShapeNames.begin();
  const int size = settings.integer("size");
  return shaped_kernel(static_cast<KernelShape>(shape), size, settings.real_if_set("sigma").value_or(size / 6.0),
                       settings.real("angle"));
}

// A file with slices sets its own span in time.
Kernel exact_kernel(const Settings& settings) {
  const Kernel kernel = chosen_kernel(settings);
  return kernel.frames > 1 ? kernel : spread_over_frames(kernel, settings.integer("frames"));
}

std::string counted(int count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

class Reshuffle : public LumaFilter {
 public:
  void prepare(const Settings& settings, const PlaneFormat& format) override {
    const Kernel exact = exact_kernel(settings);
    Kernel kernel = quantised(exact, settings.integer("levels"));
    redundancy_ = redundancy_of(kernel);
    frames_ = kernel.frames;

    const double gain = settings.real("gain");
    ReshuffleTerms terms;
    if (settings.text("mode") == "sharpen" && exact.sums_to_zero()) {
      terms = {.picture = 1, .response = gain};
    } else if (settings.text("mode") == "sharpen") {
      const double sum = exact.sum();
      for (double& tap : kernel.taps) tap /= sum;
      terms = {.picture = 1 + gain, .response = -gain};
    }
    // Single input stores once for every link, and cannot use narrow lanes, so `auto` never picks it.
    access_ = settings.text("access") == "input" ? ReshuffleAccess::kSingleInput : ReshuffleAccess::kSingleOutput;
    reshuffler_.prepare(std::move(kernel), terms, format.depth, {.access = access_});
  }

  void run(std::span<const Plane> in, Plane& out) override {
    // The file was read once for the history, and again here.
    if (std::ssize(in) < frames_) throw Error("the kernel file gained slices while it was in use; choose it again");
    reshuffler_.run(in, out);
  }

  std::string summary() const override {
    return fmt::format(
        "{} in {}{}, redundancy {:.1f}%, predicted saving {:.1f}%; single {} access, {} "
        "a pixel",
        counted(redundancy_.distinct, "distinct coefficient"), counted(redundancy_.taps, "tap"),
        frames_ > 1 ? fmt::format(" over {} frames", frames_) : "", redundancy_.percent(),
        redundancy_.predicted_saving_percent(), access_ == ReshuffleAccess::kSingleInput ? "input" : "output",
        counted(reshuffler_.plan().additions(), "addition"));
  }

 private:
  Reshuffler reshuffler_;
  Redundancy redundancy_;
  int frames_ = 1;
  ReshuffleAccess access_ = ReshuffleAccess::kSingleOutput;
};

// Slices stand side by side, newest first, with a blank column between them.
Illustration illustrate(const Settings& settings, const Plane& /*before*/, const Plane& /*after*/) {
  const Kernel kernel = quantised(exact_kernel(settings), settings.integer("levels"));
  KernelIllustration drawn{.width = kernel.frames * (kernel.width + 1) - 1, .height = kernel.height};
  for (int row = 0; row < drawn.height; ++row) {
    for (int x = 0; x < drawn.width; ++x) {
      const int column = x % (kernel.width + 1);
      drawn.coefficients.push_back(column < kernel.width ? kernel.at(column, row, x / (kernel.width + 1)) : 0);
    }
  }
  return drawn;
}

}  // namespace

FilterSpec reshuffle_spec() {
  return {.name = "reshuffle",
          .label = "Any kernel",
          .help = "For experiments: sharpens with, or applies, a kernel from a file or a built-in one.",
          .parameters =
              {gain_parameter(),
               {.name = "mode",
                .label = "Mode",
                .help = "Sharpen against the kernel's response, or give the response itself.",
                .kind = ParameterKind::kChoice,
                .choices = {"sharpen", "apply"},
                .initial = "sharpen"},
               {.name = "shape",
                .label = "Shape",
                .help = "The built-in kernel. The first three blur; gabor and edge find detail at an angle.",
                .kind = ParameterKind::kChoice,
                .choices = {kKernelShapeNames.begin(), kKernelShapeNames.end()},
                .initial = "gaussian"},
               {.name = "size",
                .label = "Size",
                .help = "The width and height of the built-in kernel.",
                .unit = "pixels",
                .kind = ParameterKind::kOddInteger,
                .minimum = 3,
                .maximum = 63,
                .initial = 9.0},
               {.name = "sigma",
                .label = "Sigma",
                .help = "The scale of the shape. auto is a sixth of the size.",
                .unit = "pixels",
                .minimum = kLeastKernelSigma,
                .maximum = 64,
                .logarithmic = true},
               {.name = "angle",
                .label = "Angle",
                .help = "Turns sinc, gabor and edge anticlockwise.",
                .unit = "degrees",
                .minimum = -360,
                .maximum = 360,
                .initial = 0.0},
               {.name = "file",
                .label = "Kernel file",
                .help = "Rows of numbers, odd in both directions, in place of the shape. A line of --- starts the next "
                        "older frame.",
                .kind = ParameterKind::kFile,
                .initial = ""},
               {.name = "levels",
                .label = "Levels",
                .help = "The most distinct coefficients. Fewer are faster; 0 keeps the kernel exact.",
                .kind = ParameterKind::kInteger,
                .maximum = 256,
                .initial = 16.0},
               {.name = "access",
                .label = "Access",
                .help = "Spread each input to its outputs, or gather each output from its inputs.",
                .kind = ParameterKind::kChoice,
                .choices = {"auto", "input", "output"},
                .initial = "auto",
                .advanced = true},
               {.name = "frames",
                .label = "Frames",
                .help = "How many frames the kernel spans, the newest weighing most. A file with slices sets its own.",
                .kind = ParameterKind::kInteger,
                .minimum = 1,
                .maximum = kMaxKernelFrames,
                .initial = 1.0}},
          .gentle_start = "gain=0.5",
          .history = [](const Settings& settings) { return History{.window = exact_kernel(settings).frames - 1}; },
          .make = make_luma_filter<Reshuffle>,
          .illustrate = illustrate};
}

}  // namespace whet
