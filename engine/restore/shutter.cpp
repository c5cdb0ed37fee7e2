#include "restore/shutter.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/shutter.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "restore/tile-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

using Cepstrum = FloatsBy<ShutterEstimate::kLags>;

// Each ring's mean is taken off, since it belongs to the scene and the lens.
Cepstrum cepstrum_along(HalfSpectrum& power, Floats across, Floats down) {
  constexpr int kFirstRing = 1, kLastRing = 12;
  constexpr float kRounding = 0.1F;
  const Floats turn = splat(2 * std::numbers::pi_v<float> / (10 * kTile));
  Cepstrum sums;
  sums.fill(splat(0.0F));
  float count = 0;
  for (int ring = kFirstRing; ring <= kLastRing; ++ring) {
    const std::vector<Frequency>& members = tile_tables().bins[ring];
    Floats mean = splat(0.0F);
    for (const auto [u, v] : members) mean += power[u][v] = hn::Log(Tag<float>(), power[u][v] + splat(kRounding));
    mean /= splat(static_cast<float>(members.size()));
    count += static_cast<float>(members.size());
    for (const auto [u, v] : members) {
      const auto signed_v = static_cast<float>(v < kTile / 2 ? v : v - kTile);
      const Floats step =
          hn::Cos(Tag<float>(), turn * (across * splat(static_cast<float>(u)) + down * splat(signed_v)));
      // The cosines of an angle's multiples, by Chebyshev's recurrence.
      Floats term = power[u][v] - mean, before = term * step;
      for (Floats& sum : sums) {
        sum += term;
        before = std::exchange(term, hn::MulSub(step + step, term, before));
      }
    }
  }
  for (Floats& sum : sums) sum /= splat(count);
  return sums;
}

}  // namespace

void add_evidence(const temporal::Samples& luma, std::span<const ShutterEstimate::MovingTile> tiles,
                  AlignedVector<float>& scratch, ShutterEstimate::Evidence& evidence) {
  Workspace& work = workspace_in(scratch);
  for (int batch = 0; batch < std::ssize(tiles); batch += kTilesAtOnce) {
    const int count = std::min(kTilesAtOnce, static_cast<int>(tiles.size()) - batch);
    Corners corners;
    std::array<float, kTilesAtOnce> across{}, down{}, values{};
    for (int lane = 0; lane < count; ++lane) {
      const ShutterEstimate::MovingTile& tile = tiles[batch + lane];
      corners[lane] = {tile.left, tile.top};
      across[lane] = tile.across;
      down[lane] = tile.down;
    }
    load_tiles(luma, corners, work.tile);
    power_spectrum(work.tile, levels_of(work.tile).mean, work.columns, work.power);
    const Cepstrum cepstrum = cepstrum_along(work.power, load_as<float>(across.data()), load_as<float>(down.data()));
    for (int lag = 0; lag < ShutterEstimate::kLags; ++lag) {
      store(cepstrum[lag], values.data());
      for (int lane = 0; lane < count; ++lane) evidence.cepstrum[lag] += values[lane];
    }
    evidence.tiles += static_cast<float>(count);
  }
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {
namespace {

Shutter shutter_of(const ShutterEstimate::Evidence& evidence) {
  constexpr int kWhole = 10, kBeside = 3;
  // A tile or two can dip by chance.
  constexpr float kDoubt = 8;
  // Stripes in the scene raise or lower a wide stretch, so a dip is measured from what lies beside it.
  const auto dip = [&](int lag) {
    const auto& sums = evidence.cepstrum;
    return ((sums.at(lag - kBeside) + sums.at(lag + kBeside)) / 2 - sums.at(lag)) / (evidence.tiles + kDoubt);
  };
  // Quick shutters compete too, since their dips have fainter echoes further out.
  int deepest = kBeside + 1;
  for (int lag = deepest; lag <= kWhole; ++lag) deepest = dip(lag) > dip(deepest) ? lag : deepest;
  // The tip of a parabola. The dips' lies too near, and on a slope the cepstrum's own lies too far.
  const auto tip_of = [&](const auto& depth) {
    const float before = depth(deepest - 1), after = depth(deepest + 1), bend = 2 * depth(deepest) - before - after;
    return bend > 0 ? std::clamp((after - before) / (2 * bend), -1.0F, 1.0F) : 0;
  };
  const float offset = (tip_of(dip) + tip_of([&](int lag) { return -evidence.cepstrum.at(lag); })) / 2;
  const float open = std::min((static_cast<float>(deepest) + offset) / kWhole, 1.0F);
  const auto ramp = [](float value, float from, float to) {
    return std::clamp((value - from) / (to - from), 0.0F, 1.0F);
  };
  return {.open = open, .confidence = ramp(open, 0.66F, 0.74F) * ramp(dip(deepest), 0.04F, 0.09F)};
}

}  // namespace

HWY_EXPORT(add_evidence);

Shutter ShutterEstimate::update(const temporal::RunningMean& frames) {
  constexpr float kMemory = 0.8F;
  const std::int64_t advance = frames.serial() - std::exchange(serial_, frames.serial());
  if (advance != 0) earlier_ = advance == 1 ? newest_ : Evidence();
  newest_ = frames.starts_shot() ? Evidence() : earlier_;
  for (float& sum : newest_.cepstrum) sum *= kMemory;
  newest_.tiles *= kMemory;
  choose_tiles(frames.matches());
  if (!tiles_.empty()) HWY_DYNAMIC_DISPATCH(add_evidence)(frames.mean().luma(), tiles_, scratch_, newest_);
  return shutter_of(newest_);
}

// Those whose four blocks move together, at a speed that would leave a smear.
void ShutterEstimate::choose_tiles(const PaddedGrid<temporal::BlockMatch>& matches) {
  constexpr std::size_t kMost = 32;
  constexpr float kSlowest = 4.5F;  // any short smear dips at about 3 pixels, which must not pass for a slow shutter
  constexpr int kDisagreement = 3 * temporal::kSubpixels / 2;
  tiles_.clear();
  for (int y = 0; y + 1 < matches.height(); y += 2) {
    for (int x = 0; x + 1 < matches.width(); x += 2) {
      const std::array own{matches.row(y)[x].motion, matches.row(y)[x + 1].motion, matches.row(y + 1)[x].motion,
                           matches.row(y + 1)[x + 1].motion};
      MovingTile tile{.left = x * temporal::kBlock, .top = y * temporal::kBlock};
      bool together = true;
      for (const temporal::Motion motion : own) {
        together &= std::abs(motion.x - own[0].x) <= kDisagreement && std::abs(motion.y - own[0].y) <= kDisagreement;
        tile.across += static_cast<float>(motion.x) / (4 * temporal::kSubpixels);
        tile.down += static_cast<float>(motion.y) / (4 * temporal::kSubpixels);
      }
      const float square = tile.across * tile.across + tile.down * tile.down;
      const bool smeared = square >= kSlowest * kSlowest && square <= kFastestSmear * kFastestSmear;
      if (together && smeared) tiles_.push_back(tile);
    }
  }
  if (tiles_.size() <= kMost) return;
  for (std::size_t kept = 0; kept < kMost; ++kept) tiles_[kept] = tiles_[(2 * kept + 1) * tiles_.size() / (2 * kMost)];
  tiles_.resize(kMost);
}

}  // namespace whet::restore
#endif
