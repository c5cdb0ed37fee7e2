#include "light/steadier.h"

#include <algorithm>
#include <cmath>

namespace whet::light {
namespace {

// In stops: what at least two thirds of the picture reach or pass in `ratio`. So a hand or a sheet of paper does not
// count. Nor do places that are black in both frames.
template <typename Ratio>
float in_most_places(const Grid<Rgb>& before, const Grid<Rgb>& after, const Ratio& ratio) {
  constexpr float kBlack = 0.02F;
  Grid<float> ratios{};
  int count = 0;
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    if (luma_of(before[i]) < kBlack && luma_of(after[i]) < kBlack) continue;
    Rgb gains{};
    for (int channel = 0; channel < 3; ++channel) {
      gains[channel] = (after[i][channel] + kBlack) / (before[i][channel] + kBlack);
    }
    ratios[count++] = ratio(gains);
  }
  if (count < kGridSide) return 0;
  std::nth_element(ratios.begin(), ratios.begin() + count / 3, ratios.begin() + count);
  return kGamma * std::log2(ratios[count / 3]);
}

float change_between(const Metering& before, const Metering& after) {
  return in_most_places(before.colours, after.colours, [](const Rgb& gains) {
    return std::max(std::ranges::max(gains), 1 / std::ranges::min(gains));
  });
}

float brightening_between(const Metering& before, const Metering& after) {
  return in_most_places(before.colours, after.colours, [](const Rgb& gains) { return luma_of(gains); });
}

void add_share(const Metering& part, float share, Metering& sum) {
  sum.needed.exposure += share * part.needed.exposure;
  sum.needed.warmth += share * part.needed.warmth;
  sum.needed.tint += share * part.needed.tint;
  for (std::size_t i = 0; i < sum.colours.size(); ++i) {
    sum.needed.shade[i].depth += share * part.needed.shade[i].depth;
    sum.needed.shade[i].slope += share * part.needed.shade[i].slope;
    for (int channel = 0; channel < 3; ++channel) sum.colours[i][channel] += share * part.colours[i][channel];
  }
}

}  // namespace

void Steadier::add(const Metering& metering, double seconds) {
  constexpr float kLeastCut = 0.3F;  // stops
  Entry entry{.metering = metering, .seconds = seconds};
  if (!recent_.empty()) {
    entry.change = change_between(recent_.back().metering, metering);
    // A quick pan changes every frame, and has no cuts. A flash has two in a row.
    const float usual = std::min(recent_.back().change, recent_.size() > 1 ? recent_.rbegin()[1].change : 0);
    entry.cut = entry.change > std::max(kLeastCut, 2 * usual);
  }
  if (std::ssize(recent_) > kWindow) recent_.erase(recent_.begin());
  recent_.push_back(entry);
}

void Steadier::forget_newest() {
  if (!recent_.empty()) recent_.pop_back();
}

Metering Steadier::steady() const {
  const Metering& newest = recent_.back().metering;
  Metering mean;
  float left = kWindow;
  for (auto entry = recent_.rbegin(); left > 0; ++entry) {
    // A shot's first frame stands for all the time before it.
    const bool first = entry->cut || entry + 1 == recent_.rend();
    const float weight =
        first ? left
              : std::min(std::max(static_cast<float>(kWindow * (entry->seconds - entry[1].seconds)), 1.0F), left);
    left -= weight;
    add_share(entry->metering, weight / kWindow, mean);
    // Light that has come up since, as in a fade from black, is not added a second time.
    const float surplus = entry->metering.needed.exposure - newest.needed.exposure;
    if (surplus > 0) {
      mean.needed.exposure -=
          weight / kWindow * std::clamp(brightening_between(entry->metering, newest), 0.0F, surplus);
    }
  }
  return mean;
}

}  // namespace whet::light
