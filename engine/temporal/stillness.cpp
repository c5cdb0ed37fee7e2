#include "temporal/stillness.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <random>
#include <span>
#include <utility>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "temporal/stillness.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::temporal::HWY_NAMESPACE {

using namespace fixed_point::HWY_NAMESPACE;

namespace {

constexpr int kSignColumns = 64;
using Signs = std::array<std::array<std::int16_t, kSignColumns>, kBlock>;

const Signs& random_signs() {
  static const Signs table = [] {
    std::mt19937 random(1);  // NOLINT(cert-msc32-c, cert-msc51-cpp): results must repeat
    Signs signs{};
    for (auto& row : signs) std::ranges::generate(row, [&] { return random() % 2 == 0 ? 1 : -1; });
    return signs;
  }();
  return table;
}

// A cell's sketch is four means, in two pairs: of its luma with random signs, which shows any change of texture, and of
// its luma; then of its U and V. These are for a vector's worth of cells.
HWY_INLINE std::array<Words, 2> sketches_of(const Picture& picture, const Signs& signs, int x, int y) {
  const auto luma = [&](const auto& weights) WHET_INLINE_LAMBDA {
    std::array<Pairs, 2> halves;
    WHET_UNROLLED
    for (int half = 0; half < 2; ++half) {
      const int left = x * kCell + half * kWordLanes;
      halves[half] = hn::Zero(kPairs);
      WHET_UNROLLED
      for (int row = y * kCell; row < (y + 1) * kCell; ++row) {
        halves[half] += pair_products(load(picture.luma().row(row) + left), weights(left, row));
      }
    }
    return hn::ShiftRight<4>(hn::ConcatEven(kPairs, halves[1], halves[0]) +
                             hn::ConcatOdd(kPairs, halves[1], halves[0]));
  };
  const auto chroma = [&](const Samples& plane) WHET_INLINE_LAMBDA {
    return hn::ShiftRight<2>(
        pair_products(load(plane.row(2 * y) + 2 * x) + load(plane.row(2 * y + 1) + 2 * x), words(1)));
  };
  return {paired(luma([&](int left, int row)
                          WHET_INLINE_LAMBDA { return load(&signs[row % kBlock][left % kSignColumns]); }),
                 luma([](int /*left*/, int /*row*/) WHET_INLINE_LAMBDA { return words(1); })),
          paired(chroma(picture.planes[1]), chroma(picture.planes[2]))};
}

}  // namespace

// Sketches a row of blocks. For each column of its cells, `changes` gets two rows for each kind of mismatch and then
// for the variance: their sum, and the largest.
void sketch_blocks(const Picture& picture, const PaddedGrid<float>& variance,
                   const PaddedGrid<std::int32_t>& references, int block_row, PaddedGrid<std::int32_t>& sketches,
                   PaddedGrid<float>& changes) {
  const Signs& signs = random_signs();
  changes.fill(0);
  for (int row = 0; row < kCellsInBlock; ++row) {
    // Padding repeats one row or column, whose noise would pass for a change. So the picture's last cells stand in.
    const int y = block_row * kCellsInBlock + row, seen = std::min(y, (picture.height - 1) / kCell);
    for (int x = 0, end = variance.width(); x < end; x += kPairLanes) {
      const std::array<Words, 2> now = sketches_of(picture, signs, x, seen);
      const auto change = [&](int pair) WHET_INLINE_LAMBDA {
        store_pairs(now[pair], sketches.row(2 * y + pair) + x);
        return hn::SaturatedSub(now[pair], load_pairs(references.row(2 * y + pair) + x));
      };
      const auto squared = [](Words a, Words b, float scale) WHET_INLINE_LAMBDA {
        return hn::ConvertTo(Tag<float>(), pair_products(a, b)) * splat(scale / (kLevel * kLevel));
      };
      const auto count = [&](int kind, Vector<float> values) WHET_INLINE_LAMBDA {
        float *sums = changes.row(2 * kind) + x, *largest = changes.row(2 * kind + 1) + x;
        store(load_as<float>(sums) + values, sums);
        store(hn::Max(load_as<float>(largest), values), largest);
      };
      const Words luma = change(0), chroma = change(1), texture = luma & hn::BitCast(kWords, splat(0xFFFF));
      count(0, squared(texture, texture, kCell * kCell));
      count(1, squared(luma - texture, luma, 1));
      count(2, squared(chroma, chroma, 0.5F));
      count(kMismatchKinds, load_as<float>(variance.row(seen) + x));
    }
  }
  const int last = (picture.width - 1) / kCell;
  for (int row = 0; row < changes.height(); ++row) {
    std::fill(changes.row(row) + last + 1, changes.row(row) + changes.width(), changes.row(row)[last]);
  }
}

}  // namespace whet::temporal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::temporal {
namespace {

using Change = Stillness::Change;

// `changes` is as sketch_blocks left it.
float block_mean(const PaddedGrid<float>& changes, int block, int kind) {
  const float* sums = changes.row(2 * kind) + block * kCellsInBlock;
  return ((sums[0] + sums[1]) + (sums[2] + sums[3])) / (kCellsInBlock * kCellsInBlock);
}

// passes(times) says whether a block is past that multiple of a limit.
template <typename Passes>
Change graded(const Passes& passes) {
  constexpr float kBeyondChance = 1.6F;
  return !passes(1.0F) ? Change::kNone : passes(kBeyondChance) ? Change::kPlain : Change::kSlight;
}

Change change_of_samples(const PaddedGrid<float>& changes, int block, Mismatch noise, bool repeated) {
  const auto mean = [&](int kind) { return block_mean(changes, block, kind); };
  const auto largest = [&](int kind) {
    const float* most = changes.row(2 * kind + 1) + block * kCellsInBlock;
    return std::max(std::max(most[0], most[1]), std::max(most[2], most[3]));
  };
  // The variance of a mean that is still improving quickly: over the block, and in any cell.
  constexpr float kUnsettled = 0.45F, kAfresh = 0.8F;
  if (!repeated && (mean(kMismatchKinds) > kUnsettled || largest(kMismatchKinds) > kAfresh)) return Change::kPlain;
  // Heavy, coarse noise is itself a change that matters. With more, a trimmed export would stray from a whole one.
  constexpr float kMostCoarseNoise = 0.8F;
  noise[1] = std::min(noise[1], kMostCoarseNoise);
  return graded([&](float times) {
    // Multiples of a frame's noise, which the mean's own passes in few blocks.
    constexpr float kBlockLimit = 0.7F, kCellLimit = 6;
    for (int kind = 0; kind < kMismatchKinds; ++kind) {
      if (std::max(mean(kind) / kBlockLimit, largest(kind) / kCellLimit) > times * noise[kind]) return true;
    }
    return false;
  });
}

// Noise passes the limits in a block here and there, and each would cost the work of all that lies around it.
bool counts(const PaddedGrid<Change>& changes, int x, int y) {
  if (const Change own = changes.row(y)[x]; own != Change::kSlight) return own == Change::kPlain;
  constexpr int kFewestTogether = 3;
  std::ptrdiff_t together = 0;
  for (int row = y - 1; row <= y + 1; ++row) {
    together += 3 - std::ranges::count(std::span(changes.row(row) + x - 1, 3), Change::kNone);
  }
  return together >= kFewestTogether;
}

bool is_unmoved(const BlockMatch& match) { return match.repeated || match.motion == Motion(); }

}  // namespace

HWY_EXPORT(sketch_blocks);

void Stillness::update(const RunningMean& frames, const Picture& mean, float turns) {
  // While the camera moves, there is too little to find.
  constexpr double kLeastUnmoved = 0.4;
  const bool follows = frames.serial() == std::exchange(serial_, frames.serial()) + 1;
  const bool looks = follows && !frames.starts_shot() && share_of(frames.matches(), is_unmoved) >= kLeastUnmoved;
  const bool compares = std::exchange(has_references_, looks);
  const int down = frames.matches().height();
  across_ = frames.matches().width();
  states_.assign(static_cast<std::size_t>(across_) * down, State::kChanged);
  turns_owed_ = looks ? std::min<float>(turns_owed_ + turns, kBands) : 0;
  const auto taken = static_cast<int>(turns_owed_);
  turns_owed_ -= static_cast<float>(taken);
  turn_ = looks ? (turn_ + taken) % kBands : 0;
  if (!looks) return;
  variances_.resize(states_.size());
  for (auto* grid : {&sample_changes_, &any_changes_}) grid->resize(across_, down, 1);
  for (auto* grid : {&sketches_, &references_})
    grid->resize(frames.variance().width(), 2 * frames.variance().height(), 0);
  parallel_for(down, scratch_, [&](int y, PaddedGrid<float>& own) { compare_row(frames, mean, y, own); });
  parallel_for(down, [&](int y) {
    const bool has_turn = (turn_ - y * kBands / down + kBands) % kBands < taken;
    for (int x = 0; x < across_; ++x) {
      if (compares && !counts(sample_changes_, x, y)) {
        states_[y * across_ + x] = has_turn || counts(any_changes_, x, y) ? State::kStale : State::kStill;
      }
      if (!still(x, y)) renew(x, y);
    }
  });
}

void Stillness::compare_row(const RunningMean& frames, const Picture& mean, int y, PaddedGrid<float>& scratch) {
  scratch.resize(references_.width(), 2 * (kMismatchKinds + 1), 0);
  HWY_DYNAMIC_DISPATCH(sketch_blocks)(mean, frames.variance(), references_, y, sketches_, scratch);
  for (int x = 0; x < across_; ++x) {
    const Change samples = change_of_samples(scratch, x, frames.noise(x, y), frames.matches().row(y)[x].repeated);
    Variance& variance = variances_[y * across_ + x];
    variance.now = block_mean(scratch, x, kMismatchKinds);
    // A mean that has grown much surer has changed, though its samples hardly show it.
    constexpr float kSurer = 4.0F / 3;
    const Change sureness = graded([&](float times) { return variance.earlier > times * kSurer * variance.now; });
    sample_changes_.row(y)[x] = samples;
    any_changes_.row(y)[x] = std::max(samples, sureness);
  }
}

void Stillness::renew(int x, int y) {
  constexpr int kRows = 2 * kCellsInBlock;
  Variance& variance = variances_[y * across_ + x];
  variance.earlier = variance.now;
  for (int row = y * kRows; row < (y + 1) * kRows; ++row) {
    std::memcpy(references_.row(row) + x * kCellsInBlock, sketches_.row(row) + x * kCellsInBlock,
                kCellsInBlock * sizeof(std::int32_t));
  }
}

double Stillness::still_share() const {
  return static_cast<double>(std::ranges::count(states_, State::kStill)) / static_cast<double>(states_.size());
}

}  // namespace whet::temporal
#endif
