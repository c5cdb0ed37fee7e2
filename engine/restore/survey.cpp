#include "restore/survey.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "core/parallel.h"
#include "restore/tile_tables.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/survey.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "restore/tile-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

// Tiles spread evenly over a region. They start on multiples of 8, as a codec's blocks do, where there is room.
class Lattice {
 public:
  explicit Lattice(const Rect& region) : region_(region) {
    constexpr int kMostTiles = 384;
    const int fit_across = region.width / kTile;
    const int fit_down = region.height / kTile;
    const double thinning = std::sqrt(std::min(1.0, static_cast<double>(kMostTiles) / fit_across / fit_down));
    rows_ = std::clamp(static_cast<int>(std::lround(fit_down * thinning)), 1, kMostTiles);
    columns_ = std::min(fit_across, kMostTiles / rows_);
  }

  int count() const { return rows_ * columns_; }
  int left(int tile) const { return place(tile % columns_, columns_, region_.x, region_.width); }
  int top(int tile) const { return place(tile / columns_, rows_, region_.y, region_.height); }

 private:
  static int place(std::int64_t index, std::int64_t count, int start, int length) {
    const auto centred = static_cast<int>(start + (2 * index + 1) * length / (2 * count) - kTile / 2);
    return std::min(std::max(centred / 8 * 8, round_up(start, 8)), start + length - kTile);
  }

  Rect region_;
  int rows_ = 0;
  int columns_ = 0;
};

// Too large for a thread's stack.
struct Workspace {
  Tile tile;
  std::array<Line, kHalfTile> columns;
  HalfSpectrum power;
};

// Over some tiles, lane by lane.
struct Sums {
  HalfSpectrum power;
  Vector power_weight, calm, tiles;
  std::array<Vectors<kOpinions>, kHeads> opinions;
  Vectors<kHeads> opinion_weights;
};
constexpr std::size_t kSumVectors = sizeof(Sums) / sizeof(Vector);

template <typename T>
T* held_in(AlignedVector<float>& memory, int count) {
  memory.resize(count * sizeof(T) / sizeof(float));
  return reinterpret_cast<T*>(memory.data());
}

// Spare lanes repeat the last tile.
template <typename Sample>
void load_tiles(const Plane& plane, const Lattice& lattice, int first, Tile& tile) {
  constexpr int kPerWord = 4 / sizeof(Sample);
  constexpr int kBits = 8 * sizeof(Sample);
  const hn::RebindToSigned<Floats> words;
  std::array<int, kLanes> lefts{};
  std::array<int, kLanes> tops{};
  for (int lane = 0; lane < kLanes; ++lane) {
    const int index = std::min(first + lane, lattice.count() - 1);
    lefts[lane] = lattice.left(index);
    tops[lane] = lattice.top(index);
  }
  // The tiles lie far apart, where the processor does not look ahead.
  for (int y = 0; y < kTile; ++y) {
    for (int lane = 0; lane < kLanes; ++lane) {
      const Sample* row = plane.row<Sample>(tops[lane] + y) + lefts[lane];
      __builtin_prefetch(row);
      __builtin_prefetch(row + kTile - 1);
    }
  }
  // Samples move to their lanes a whole word at a time, and are unpacked there.
  HWY_ALIGN std::array<std::array<std::int32_t, kLanes>, kTile * kTile / kPerWord> packed;
  for (int lane = 0; lane < kLanes; ++lane) {
    for (int y = 0; y < kTile; ++y) {
      const Sample* row = plane.row<Sample>(tops[lane] + y) + lefts[lane];
      WHET_UNROLLED
      for (int x = 0; x < kTile; x += kPerWord) hwy::CopyBytes<4>(row + x, &packed[(y * kTile + x) / kPerWord][lane]);
    }
  }
  const Vector unit = all(1.0F / static_cast<float>(plane.format().scale()));
  for (int at = 0; at < kTile * kTile; ++at) {
    const auto word = hn::ShiftRightSame(hn::Load(words, packed[at / kPerWord].data()), at % kPerWord * kBits);
    tile[at / kTile][at % kTile] = hn::ConvertTo(kFloats, word & hn::Set(words, (1 << kBits) - 1)) * unit;
  }
}

// `present` is 1 in the lanes that count, and 0 in spare ones.
void add_tiles(Workspace& work, Vector present, Sums& sums) {
  sums.tiles += present;
  sums.calm += present * calm(work.tile);
  const Levels levels = levels_of(work.tile);
  power_spectrum(work.tile, levels.mean, work.columns, work.power);
  // Otherwise a few strong edges would decide the mean spectrum.
  const Vector power_weight = present / (levels.range + all(16));
  sums.power_weight += power_weight;
  for (int u = 0; u < kHalfTile; ++u) {
    for (int v = 0; v < kTile; ++v) sums.power[u][v] += power_weight * work.power[u][v];
  }

  const Model& model = fitted_model();
  const std::array<Vectors<kTileFeatures>, 1> features{features_of(work.tile, levels, work.power)};
  const auto hidden = apply_layer<kOpinions, true>(model.tile_in, model.tile_in.biases.data(), features);
  const auto opinions = apply_layer<kOpinions, true>(model.tile_hidden, model.tile_hidden.biases.data(), hidden);
  const auto votes = apply_layer<kHeads, false>(model.tile_vote, model.tile_vote.biases.data(), opinions);
  for (int head = 0; head < kHeads; ++head) {
    const Vector weight = present * hn::Exp(kFloats, all(5) * hn::Tanh(kFloats, votes[0][head]));
    sums.opinion_weights[head] += weight;
    for (int at = 0; at < kOpinions; ++at) sums.opinions[head][at] += weight * opinions[0][at];
  }
}

float weighted_mean(Vector sums, Vector weights) {
  return hn::GetLane(hn::SumOfLanes(kFloats, sums)) / hn::GetLane(hn::SumOfLanes(kFloats, weights));
}

}  // namespace

Evidence survey_tiles(const Plane& plane, const Rect& region, std::vector<AlignedVector<float>>& scratch,
                      AlignedVector<float>& sums_memory) {
  // A fixed number, so that the sums do not depend on the number of threads.
  constexpr int kParts = 4;
  Sums* parts = held_in<Sums>(sums_memory, kParts);
  const Lattice lattice(region);
  const int batches = (lattice.count() + kLanes - 1) / kLanes;
  parallel_for(kParts, scratch, [&](int part, AlignedVector<float>& own) HWY_ATTR {
    Workspace& work = *held_in<Workspace>(own, 1);
    std::fill_n(reinterpret_cast<Vector*>(parts + part), kSumVectors, all(0));
    for (int batch = batches * part / kParts; batch < batches * (part + 1) / kParts; ++batch) {
      const int first = batch * kLanes;
      (plane.depth() > 8 ? load_tiles<std::uint16_t> : load_tiles<std::uint8_t>)(plane, lattice, first, work.tile);
      const auto present = hn::FirstN(kFloats, std::min(kLanes, lattice.count() - first));
      add_tiles(work, hn::IfThenElseZero(present, all(1)), parts[part]);
    }
  });
  auto* vectors = reinterpret_cast<Vector*>(parts);
  for (std::size_t at = kSumVectors; at < kParts * kSumVectors; ++at) vectors[at % kSumVectors] += vectors[at];
  const Sums& sums = parts[0];

  Evidence evidence{.calm = weighted_mean(sums.calm, sums.tiles)};
  for (int head = 0; head < kHeads; ++head) {
    for (int at = 0; at < kOpinions; ++at) {
      evidence.findings[head * kOpinions + at] = weighted_mean(sums.opinions[head][at], sums.opinion_weights[head]);
    }
  }
  MeanPower power;
  for (int u = 0; u < kHalfTile; ++u) {
    for (int v = 0; v < kTile; ++v) power[u][v] = weighted_mean(sums.power[u][v], sums.power_weight);
  }
  cepstrum(power, std::span(evidence.findings).last<kLags>());
  return evidence;
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(survey_tiles);

std::optional<Evidence> Survey::run(const Plane& plane, const Rect& region) {
  if (std::min(region.width, region.height) < kTile) return std::nullopt;
  return HWY_DYNAMIC_DISPATCH(survey_tiles)(plane, region, scratch_, sums_);
}

}  // namespace whet::restore
#endif
