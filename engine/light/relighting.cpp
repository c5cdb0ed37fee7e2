#include "light/relighting.h"

#include <algorithm>
#include <cmath>

namespace whet::light {

Relighting plan_relighting(const Correction& correction, const Frame& frame, int depth) {
  // Samples that were given more bits were shifted left, so white is where the shallower depth has it.
  const int shallower = std::min(frame.depth(), depth);
  Relighting plan{.depth = depth,
                  .to_rgb = codes_to_rgb(frame, shallower),
                  .to_codes = rgb_to_codes(frame, shallower),
                  .shade = correction.shade};
  for (auto& row : plan.to_rgb) {
    for (int plane = 0; plane < 3; ++plane) row[plane] = std::ldexp(row[plane], shallower - frame.depth());
  }
  for (auto& row : plan.to_codes) {
    for (float& weight : row) weight = std::ldexp(weight, depth - shallower);
  }

  const bool grey = frame.channels == Channels::kGrey;
  std::ranges::transform(grey ? std::array<float, 3>{} : balance_stops(correction.warmth, correction.tint),
                         plan.balance.begin(), [&](float stops) { return signal_gain(correction.exposure + stops); });
  plan.gain = std::max(std::ranges::min(plan.balance), 1.0F);
  for (float& channel : plan.balance) channel /= plan.gain;

  // A lifted wall has lost the noise that hid its steps. A picture that is hardly changed needs no more.
  const float lift = plan.gain / (1 - std::ranges::max(plan.shade, {}, &Shade::depth).depth);
  if (depth < frame.depth()) plan.dither = std::min(lift - 1, 1.0F);
  return plan;
}

}  // namespace whet::light
