#include <algorithm>
#include <cmath>

#include "convolve/reshuffle/kernel_file.h"
#include "core/text_file.h"
#include "fuzz.h"

void whet::fuzz::try_text(std::string_view text) {
  const Kernel kernel = parse_kernel(decode_text(text, "kernel"), "kernel");
  require(kernel.width % 2 == 1 && kernel.height % 2 == 1);
  require(kernel.frames >= 1 && kernel.frames <= kMaxKernelFrames);
  require(std::ssize(kernel.taps) == kernel.width * kernel.height * kernel.frames);
  require(std::ranges::all_of(kernel.taps, [](double value) { return std::isfinite(value); }));
}
