// The spectrum and the features of one tile in each lane. Highway includes this file once for each instruction set.
#if defined(WHET_RESTORE_TILE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_RESTORE_TILE_INL_H
#undef WHET_RESTORE_TILE_INL_H
#else
#define WHET_RESTORE_TILE_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>

#include "restore/tile_tables.h"
#include "simd/fixed_point-inl.h"
#include "simd/transpose-inl.h"
#include "temporal/picture.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {

using namespace fixed_point::HWY_NAMESPACE;

using Floats = Vector<float>;
template <std::size_t kCount>
using FloatsBy = std::array<Floats, kCount>;
using Tile = std::array<FloatsBy<kTile>, kTile>;
using HalfSpectrum = std::array<FloatsBy<kTile>, kHalfTile>;  // by horizontal, then vertical frequency

struct Line {
  FloatsBy<kTile> real, imaginary;
};

inline constexpr int kTilesAtOnce = kLanes<float>;

struct Corner {
  int left = 0;
  int top = 0;
};
using Corners = std::array<Corner, kTilesAtOnce>;

// Too large for a thread's stack.
struct Workspace {
  Tile tile;
  std::array<Line, kHalfTile> columns;
  HalfSpectrum power;
};

inline Workspace& workspace_in(AlignedVector<float>& scratch) {
  scratch.resize(sizeof(Workspace) / sizeof(float));
  return *reinterpret_cast<Workspace*>(scratch.data());
}

inline void load_tiles(const temporal::Samples& luma, const Corners& corners, Tile& tile) {
  const Tag<std::int32_t> d;
  for (int y = 0; y < kTile; ++y) {
    for (int x = 0; x < kTile; x += kWordLanes) {
      std::array<Words, kTilesAtOnce> square;
      WHET_UNROLLED
      for (int lane = 0; lane < kTilesAtOnce; ++lane) {
        square[lane] = load(luma.row(corners[lane].top + y) + corners[lane].left + x) + words(temporal::kMidGrey);
      }
      transpose(d, square);
      WHET_UNROLLED
      for (int at = 0; at < kWordLanes; ++at) {
        const auto pair = hn::BitCast(d, square[at / 2]);
        const auto sample = hn::ShiftRight<16>(at % 2 == 0 ? hn::ShiftLeft<16>(pair) : pair);
        tile[y][x + at] = hn::ConvertTo(Tag<float>(), sample) * splat(1.0F / temporal::kLevel);
      }
    }
  }
}

// A radix-2 transform of a line that is given in bit-reversed order.
inline void fourier(const TileTables& tables, Line& line) {
  WHET_UNROLLED
  for (int half = 1; half < kTile; half *= 2) {
    for (int step = 0; step < half; ++step) {
      const Floats cosine = splat(tables.cosine[step * kTile / 2 / half]);
      const Floats sine = splat(tables.sine[step * kTile / 2 / half]);
      for (int low = step; low < kTile; low += 2 * half) {
        const int high = low + half;
        const Floats real = hn::MulAdd(line.real[high], cosine, line.imaginary[high] * sine);
        const Floats imaginary = hn::NegMulAdd(line.real[high], sine, line.imaginary[high] * cosine);
        line.real[high] = line.real[low] - real;
        line.imaginary[high] = line.imaginary[low] - imaginary;
        line.real[low] += real;
        line.imaginary[low] += imaginary;
      }
    }
  }
}

// White noise comes out with its variance at every frequency.
inline void power_spectrum(const Tile& tile, Floats mean, std::array<Line, kHalfTile>& columns, HalfSpectrum& power) {
  const TileTables& tables = tile_tables();
  // Two real rows go through one complex transform, and are told apart by their symmetry.
  for (int y = 0; y < kTile; y += 2) {
    Line rows;
    for (int x = 0; x < kTile; ++x) {
      rows.real[tables.reversed[x]] = (tile[y][x] - mean) * splat(tables.window[x]);
      rows.imaginary[tables.reversed[x]] = (tile[y + 1][x] - mean) * splat(tables.window[x]);
    }
    fourier(tables, rows);
    const Floats upper = splat(tables.window[y] / 2);
    const Floats lower = splat(tables.window[y + 1] / 2);
    for (int u = 0; u < kHalfTile; ++u) {
      const int opposite = (kTile - u) % kTile;
      columns[u].real[tables.reversed[y]] = (rows.real[u] + rows.real[opposite]) * upper;
      columns[u].imaginary[tables.reversed[y]] = (rows.imaginary[u] - rows.imaginary[opposite]) * upper;
      columns[u].real[tables.reversed[y + 1]] = (rows.imaginary[u] + rows.imaginary[opposite]) * lower;
      columns[u].imaginary[tables.reversed[y + 1]] = (rows.real[opposite] - rows.real[u]) * lower;
    }
  }
  for (int u = 0; u < kHalfTile; ++u) {
    Line& column = columns[u];
    fourier(tables, column);
    for (int v = 0; v < kTile; ++v) {
      power[u][v] = hn::MulAdd(column.real[v], column.real[v], column.imaginary[v] * column.imaginary[v]);
    }
  }
}

struct Levels {
  Floats mean, range;
};

inline Levels levels_of(const Tile& tile) {
  Floats sum = splat(0.0F);
  Floats least = tile[0][0];
  Floats most = least;
  for (const auto& row : tile) {
    for (const Floats sample : row) {
      sum += sample;
      least = hn::Min(least, sample);
      most = hn::Max(most, sample);
    }
  }
  return {.mean = sum * splat(1.0F / (kTile * kTile)), .range = most - least};
}

struct Steepness {
  Floats slope, bend, mean_bend;
};

inline Steepness steepness_along(const Tile& tile, int dx, int dy) {
  Steepness found{.slope = splat(0.0F), .bend = splat(0.0F), .mean_bend = splat(0.0F)};
  for (int y = 1; y < kTile - 1; ++y) {
    for (int x = 1; x < kTile - 1; ++x) {
      const Floats slope = tile[y + dy][x + dx] - tile[y][x];
      const Floats bend = hn::Abs(slope + tile[y - dy][x - dx] - tile[y][x]);
      found.slope = hn::Max(found.slope, hn::Abs(slope));
      found.bend = hn::Max(found.bend, bend);
      found.mean_bend += bend;
    }
  }
  found.mean_bend *= splat(1.0F / ((kTile - 2) * (kTile - 2)));
  return found;
}

// The mean step, across plus down, after every eighth sample from `first`. It shows a codec's blocks.
inline Floats mean_step(const Tile& tile, int first) {
  Floats sum = splat(0.0F);
  int count = 0;
  for (int at = first; at + 1 < kTile; at += 8, count += kTile) {
    for (int along = 0; along < kTile; ++along) {
      sum += hn::Abs(tile[along][at + 1] - tile[along][at]) + hn::Abs(tile[at + 1][along] - tile[at][along]);
    }
  }
  return sum / splat(static_cast<float>(count));
}

// The share of samples that equal their neighbours, as in drawings and screen captures.
inline Floats flatness(const Tile& tile) {
  Floats count = splat(0.0F);
  for (int y = 1; y < kTile - 1; ++y) {
    for (int x = 1; x < kTile - 1; ++x) {
      const Floats steps = hn::Abs(tile[y][x + 1] - tile[y][x]) + hn::Abs(tile[y + 1][x] - tile[y][x]);
      count += hn::IfThenElseZero(steps < splat(0.4F), splat(1.0F));
    }
  }
  return count * splat(1.0F / ((kTile - 2) * (kTile - 2)));
}

inline FloatsBy<kLumaFeatures> features_of(const Tile& tile, const Levels& levels, const HalfSpectrum& power) {
  FloatsBy<kLumaFeatures> features;
  int next = 0;
  for (const auto& bin : tile_tables().bins) {
    Floats sum = splat(0.0F);
    for (const Frequency member : bin) sum += power[member.u][member.v];
    features[next++] = hn::Log(Tag<float>(), sum / splat(static_cast<float>(bin.size())) + splat(kPowerFloor));
  }
  const auto add_size = [&](Floats size) HWY_ATTR { features[next++] = hn::Log(Tag<float>(), size + splat(0.25F)); };
  const std::array directions{steepness_along(tile, 1, 0), steepness_along(tile, 1, 1), steepness_along(tile, 0, 1),
                              steepness_along(tile, -1, 1)};
  for (const Steepness& steepness : directions) add_size(steepness.slope);
  for (const Steepness& steepness : directions) add_size(steepness.bend);
  for (const Steepness& steepness : directions) add_size(steepness.mean_bend);
  add_size(levels.range);
  add_size(mean_step(tile, 7));
  add_size(mean_step(tile, 3));
  features[next++] = splat(4.0F) * flatness(tile);
  features[next] = levels.mean * splat(1.0F / 255);
  return features;
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
