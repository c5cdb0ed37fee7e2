#include "metrics/verdicts.h"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>
#include <vector>

#include "metrics/clipping.h"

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

// Less than a level is hard to see, and rounding with dither alone reads a third of one. Noise that is only as much
// stronger as the whole picture is, as when a dim one is brightened, is not the chain's doing.
Verdict judge_noise(double before, double after, double contrast, const Verdict& standing) {
  const bool is_low = after < 1;
  const double lifted = before * std::max(contrast, 1.0);
  const Verdict risen = is_low ? Verdict{"still low", Tone::kFine} : Verdict{contrast > 1.2 ? "lifted" : "same"};
  return first_earned({{{"too noisy", Tone::kOverdone}, lifted, after, 1.2, 1, 0.7},
                       {{"noisier", Tone::kDoubtful}, lifted, after, 0.9, 0.3, 0.35},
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

// Sharpening that is held to each pixel's neighbours has no halo, and turns a fifth of all slopes or more into
// terraces, where deblurring and plain sharpening turn a twentieth at most. Faint texture that has lost a third looks
// smoothed, and skin looks like wax once over half has gone.
Verdict judge_texture(const PictureChange& change, const Verdict& standing) {
  return first_earned({{{"painted", Tone::kOverdone}, 0, change.terraces, 0.13},
                       {{"wiped out", Tone::kOverdone}, 0, 1 - change.texture, 0.55},
                       {{"hardened", Tone::kDoubtful}, 0, change.terraces, 0.07},
                       {{"smoothed", Tone::kDoubtful}, 0, 1 - change.texture, 0.33}},
                      standing, {"natural", Tone::kFine});
}

// A night scene is mostly black, so its mean hardly rises where its lit parts double.
Verdict judge_light(const PictureChange& change, const Verdict& standing) {
  return first_earned({{{"brighter", Tone::kBetter}, 0, change.brightness, change.contrast > 1.5 ? 1.0 : 6.0},
                       {{"darker", Tone::kBetter}, 0, -change.brightness, 6}},
                      standing, {"same"});
}

// "a, b and c".
std::string listed(const std::vector<std::string_view>& words) {
  std::string list;
  for (std::size_t i = 0; i < words.size(); ++i) {
    list.append(i == 0 ? "" : i + 1 == words.size() ? " and " : ", ").append(words[i]);
  }
  return list;
}

}  // namespace

Evidence gather_evidence(const Plane& before, const Readings& of_before, const Plane& after, const Readings& of_after,
                         bool full_range, ChangeMeter& meter) {
  // What only noise kept from black or white, like a page's paper, had no detail to lose.
  const double margin = 2 + 3 * of_before.noise;
  return {.before = of_before,
          .after = of_after,
          .change = meter.measure(before, after, of_before.noise),
          .clipped = count_clipping(before, after, full_range, margin).share()};
}

Evidence typical_of(std::span<const Evidence> frames) {
  std::vector<double> values;
  // Only the frames for which `counts` holds; 0 if there are none.
  const auto median = [&](const auto& value, const auto& counts) {
    values.clear();
    for (const Evidence& frame : frames) {
      if (counts(frame)) values.push_back(value(frame));
    }
    if (values.empty()) return 0.0;
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
  };
  const auto always = [](const Evidence& /*frame*/) { return true; };
  Evidence typical{.clipped = median([](const Evidence& frame) { return frame.clipped; }, always)};
  for (const auto side : {&Evidence::before, &Evidence::after}) {
    for (const auto field : {&Readings::edge_width, &Readings::noise, &Readings::halo}) {
      typical.*side.*field =
          median([&](const Evidence& frame) { return frame.*side.*field; },
                 [&](const Evidence& frame) { return field == &Readings::noise || (frame.*side).edge_width > 0; });
    }
  }
  for (const auto field :
       {&PictureChange::texture, &PictureChange::terraces, &PictureChange::contrast, &PictureChange::brightness}) {
    typical.change.*field = median([&](const Evidence& frame) { return frame.change.*field; }, always);
  }
  return typical;
}

std::string Verdicts::warning() const {
  if (texture.overdone()) return texture.word == "painted" ? "too strong: painted" : "too strong: texture lost";
  if (halos.overdone()) return "too strong: halos";
  if (noise.overdone()) return "too strong: noise";
  return clipping.overdone() ? "too strong: clipping" : "";
}

std::string Verdicts::summary() const {
  std::vector<std::string_view> gains;
  std::vector<std::string_view> losses;
  for (const Verdict& verdict : {light, edges, noise, texture}) {
    if (verdict.is_change()) (verdict.tone == Tone::kBetter ? gains : losses).push_back(verdict.word);
  }
  if (halos.is_change() && halos.tone != Tone::kBetter) losses.emplace_back("haloed");
  return listed(gains) + (gains.empty() || losses.empty() ? "" : ", but ") + listed(losses);
}

std::string Verdicts::words() const {
  if (std::string fault = warning(); !fault.empty()) return fault;
  const std::string changes = summary();
  return changes.empty() ? "little change" : changes;
}

std::string figures_of(const Readings& readings) {
  return readings.edge_width > 0 ? fmt::format("edges {:.2f} px · halos {:.0f}%", readings.edge_width, readings.halo)
                                 : "";
}

Verdicts judge(const Evidence& evidence, const Verdicts& standing) {
  const auto& [before, after, change, clipped] = evidence;
  return {.edges = judge_edges(before.edge_width, after.edge_width, standing.edges),
          .noise = judge_noise(before.noise, after.noise, change.contrast, standing.noise),
          .halos = judge_halos(before.halo, after.halo, standing.halos),
          .texture = judge_texture(change, standing.texture),
          .light = judge_light(change, standing.light),
          .clipping = first_earned({{{"clipped", Tone::kOverdone}, 0, clipped, 0.05}}, standing.clipping, {"same"})};
}

}  // namespace whet
