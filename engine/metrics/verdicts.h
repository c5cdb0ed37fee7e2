// What a change in the readings means to someone who looks at the picture.
#pragma once

#include <cstdint>
#include <string_view>

#include "metrics/readings.h"

namespace whet {

struct Verdict {
  enum class Tone : std::uint8_t { kNeutral, kFine, kBetter, kDoubtful, kOverdone };

  std::string_view word;
  Tone tone = Tone::kNeutral;

  bool is_change() const { return tone >= Tone::kBetter; }
  bool overdone() const { return tone == Tone::kOverdone; }
  bool operator==(const Verdict&) const = default;
};

struct Verdicts {
  Verdict edges;
  Verdict noise;
  Verdict halos;
};

// A verdict in `standing` is a little easier to keep than to earn, so that words do not flicker as a video plays.
Verdicts judge(const Readings& before, const Readings& after, const Verdicts& standing = {});

}  // namespace whet
