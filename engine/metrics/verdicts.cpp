#include "metrics/verdicts.h"

#include <initializer_list>

namespace whet {
namespace {

using Tone = Verdict::Tone;

// It is earned if `after` exceeds `floor`, and `before` by both that share of itself and that amount.
struct Rise {
  Verdict verdict;
  double before = 0;
  double after = 0;
  double floor = 0;
  double share = 0;
  double amount = 0;
};

Verdict first_earned(std::initializer_list<Rise> rises, const Verdict& standing, const Verdict& otherwise) {
  for (const Rise& rise : rises) {
    const double ease = rise.verdict == standing ? 0.85 : 1;
    const double change = rise.after - rise.before;
    if (rise.after > ease * rise.floor && change > ease * rise.share * rise.before && change > ease * rise.amount) {
      return rise.verdict;
    }
  }
  return otherwise;
}

Verdict judge_edges(double before, double after, const Verdict& standing) {
  if (before == 0 || after == 0) return {"no edges"};
  return first_earned(
      {{{"sharper", Tone::kBetter}, after, before, 0, 0.04}, {{"softer", Tone::kDoubtful}, before, after, 0, 0.06}},
      standing, {"same"});
}

// Less than a level is hard to see, and rounding with dither alone reads a third of one.
Verdict judge_noise(double before, double after, const Verdict& standing) {
  const bool is_low = after < 1;
  const Verdict risen = is_low ? Verdict{"still low", Tone::kFine} : Verdict{"same"};
  return first_earned({{{"too noisy", Tone::kOverdone}, before, after, 1.2, 1, 0.7},
                       {{"noisier", Tone::kDoubtful}, before, after, 0.9, 0.3, 0.35},
                       {{"cleaner", Tone::kBetter}, after, before, 0.5, 0.12, 0.1},
                       {risen, before, after, 0, 0, 0.1}},
                      standing, is_low ? Verdict{"clean", Tone::kFine} : Verdict{"same"});
}

// Halos that came with the input are no fault of the chain's.
Verdict judge_halos(double before, double after, const Verdict& standing) {
  return first_earned({{{"too strong", Tone::kOverdone}, before, after, 18, 0, 12},
                       {{"visible", Tone::kDoubtful}, before, after, 13, 0, 7},
                       {{"weaker", Tone::kBetter}, after, before, 13, 0, 4}},
                      standing, after < 18 ? Verdict{"fine", Tone::kFine} : Verdict{"same"});
}

}  // namespace

Verdicts judge(const Readings& before, const Readings& after, const Verdicts& standing) {
  return {.edges = judge_edges(before.edge_width, after.edge_width, standing.edges),
          .noise = judge_noise(before.noise, after.noise, standing.noise),
          .halos = judge_halos(before.halo, after.halo, standing.halos)};
}

}  // namespace whet
