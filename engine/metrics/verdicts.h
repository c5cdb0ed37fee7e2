// What a change in the readings means to someone who looks at the picture.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "metrics/picture_change.h"
#include "metrics/readings.h"

namespace whet {

struct Evidence {
  Readings before;
  Readings after;
  PictureChange change;
  double clipped = 0;  // the share of the samples that were driven to black or white
};

// Of two pictures of one format, whose readings are known.
Evidence gather_evidence(const Plane& before, const Readings& of_before, const Plane& after, const Readings& of_after,
                         bool full_range, ChangeMeter& meter);

// Field by field, the median of several frames'. Frames with no edges have no say about edges. There must be one.
Evidence typical_of(std::span<const Evidence> frames);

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
  Verdict texture;
  Verdict light;
  Verdict clipping;

  // Like "too strong: halos"; empty if nothing is overdone.
  std::string warning() const;
  // Like "sharper, but noisier"; empty if little changed.
  std::string summary() const;
  // The warning, or else the summary, or else "little change".
  std::string words() const;
};

// Like "edges 1.94 px · halos 3%", to tell apart pictures that have one verdict. Empty with no edges.
std::string figures_of(const Readings& readings);

// A verdict in `standing` is a little easier to keep than to earn, so that words do not flicker as a video plays.
Verdicts judge(const Evidence& evidence, const Verdicts& standing = {});

}  // namespace whet
