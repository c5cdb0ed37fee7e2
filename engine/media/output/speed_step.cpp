#include "media/output/speed_step.h"

#include <algorithm>

#include "core/text.h"

namespace whet {
namespace {

void append(ff::Dictionary& options, const char* key, std::string_view more) {
  const std::string_view present = options.find(key);
  options.set(key, fmt::format("{}{}{}", present, present.empty() ? "" : ":", more));
}

}  // namespace

bool set_speed_step(ff::Dictionary& options, Codec codec, int step) {
  const std::optional<double> crf = parse_number(options.find("crf"));
  if (!crf || !highest_crf(codec)) return false;
  // Much of a fast encoder's time goes into writing bits, and each step saves about half of them.
  constexpr int kCrfStep = 5;
  options.set("crf", std::min(static_cast<int>(*crf) + kCrfStep * step, *highest_crf(codec)));
  if (codec == Codec::kH264) {
    append(options, "x264-params", "stitchable=1");
    if (step > 0) append(options, "x264-params", "me=dia:subme=0:partitions=none:aq-mode=0:scenecut=0");
  }
  // x265 would put a list of its settings among the headers.
  if (codec == Codec::kHevc) append(options, "x265-params", "info=0");
  return true;
}

}  // namespace whet
