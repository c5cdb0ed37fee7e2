// The picture is cut into as many upright strips as a vector has lanes, and each lane works on its own strip. A
// pixel's neighbour is then simply the next vector, so every load is aligned and nothing is shuffled.
#include "restore/renderer.h"

#include <algorithm>
#include <cstring>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/renderer.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "restore/block-inl.h"
#include "restore/dct-inl.h"
#include "restore/strips-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

constexpr int kStep = kBlock / 2;  // from one block to the next
constexpr int kPlainRows = kStep + 2 * kReach;
constexpr int kSets = 2;                    // blocks of each strip that go through the model together
constexpr int kRun = kLanes == 16 ? 8 : 6;  // pixels of detail found together; more would overflow the registers

// The last block edge at or before a region's start. Blocks straddle the edges of a codec's blocks, to smooth them.
constexpr int grid_origin(int region_start) { return -((region_start + 2) % kStep); }

// One thread's pass down some rows, through rings of rows that stay in the cache.
class Pass {
 public:
  Pass(const Recipe& recipe, const Plane& in, int left, Renderer::Scratch& scratch)
      : recipe_(recipe),
        in_(in),
        blocks_(round_up((in.width() - left + kStep * kLanes - 1) / (kStep * kLanes) + 1, kSets)),
        strips_(in.format(), left, kStep * (blocks_ - 1), scratch.words),
        // Odd, so that rows do not compete for the same cache sets.
        stride_((kStep * blocks_ + 2 * Strips::kBorder) | 1) {
    scratch.rows.resize(stride_ * kRowCount * kLanes);
    rows_ = reinterpret_cast<Vector*>(scratch.rows.data());
  }

  // `top` is on the grid of blocks, and may lie above the picture.
  void run(int top, int bottom, Plane& out) const {
    const auto load = [&](int y) HWY_ATTR { strips_.load(in_, mirrored(y, in_.height()), plain_row(y)); };
    for (int y = top - kStep - kReach; y < top - kStep + kReach; ++y) load(y);
    // The first two steps only fill the rings; what they make of the last frame's leftovers is never stored.
    for (int y = top - kStep; y < bottom + kStep; y += kStep) {
      for (int row = 0; row < kStep; ++row) load(y + kReach + row);
      find_detail(y);
      restore_blocks(y - kStep);
      for (int row = std::max({y - kStep, top, 0}); row < std::min(y, bottom); ++row) {
        strips_.store(plain_row(row), scratch_row(kChangeRows + row - (y - kStep)), std::min(recipe_.gain, 1.0F), out,
                      row);
      }
    }
  }

 private:
  // The scratch rows, in order. Halves of blocks take kBlock rows, since there are two for every pixel.
  static constexpr int kDetailRows = kPlainRows;
  static constexpr int kChangeRows = kDetailRows + kStep;
  static constexpr int kHalvesRows = kChangeRows + kStep;
  static constexpr int kRowCount = kHalvesRows + 3 * kBlock;

  // What a block leaves for the one below it, which overlaps its lower half. Each is transformed across only.
  using Half = std::array<Vectors<kStep>, kBlock>;
  struct Halves {
    Half plain, detail, change;
  };

  Vector* scratch_row(int index) const { return rows_ + stride_ * index + Strips::kBorder; }
  Vector* plain_row(int y) const { return scratch_row(y & (kPlainRows - 1)); }
  Halves& halves(int block) const { return reinterpret_cast<Halves*>(scratch_row(kHalvesRows))[block]; }

  // Adds some taps of one row of the kernel, together with the opposite row, which shares their weights.
  template <int First, int Last>
  HWY_INLINE void add_taps(const Vector* const* around, int dy, Vectors<kRun>& sums) const {
    const Vector* above = around[-dy];
    const Vector* below = around[dy];
    const float* weights = &recipe_.kernel[(kReach + dy) * kTaps + kReach];
    WHET_UNROLLED
    for (int dx = First; dx <= Last; ++dx) {
      WHET_UNROLLED
      for (int at = 0; at < kRun; ++at)
        sums[at] = hn::MulAdd(below[at + dx] + above[at - dx], all(weights[dx]), sums[at]);
    }
  }

  HWY_NOINLINE void find_detail(int top) const {
    const float centre = recipe_.kernel[recipe_.kernel.size() / 2];
    // Given indices instead of pointers, GCC works out every address afresh.
    std::array<const Vector*, kPlainRows> rows{};
    for (int row = 0; row < kPlainRows; ++row) rows[row] = plain_row(top - kReach + row) - kStep;
    for (int x = -kStep; x < kStep * blocks_; x += kRun) {
      for (int y = 0; y < kStep; ++y) {
        const Vector* const* around = &rows[kReach + y];
        Vectors<kRun> sums;
        WHET_UNROLLED
        for (int at = 0; at < kRun; ++at) sums[at] = around[0][at] * all(centre);
        add_taps<1, 6>(around, 0, sums);
        add_taps<-6, 6>(around, 1, sums);
        add_taps<-6, 6>(around, 2, sums);
        add_taps<-5, 5>(around, 3, sums);
        add_taps<-4, 4>(around, 4, sums);
        add_taps<-3, 3>(around, 5, sums);
        add_taps<-2, 2>(around, 6, sums);
        Vector* detail = scratch_row(kDetailRows + y) + x;
        WHET_UNROLLED
        for (int at = 0; at < kRun; ++at) detail[at] = sums[at];
      }
      for (const Vector*& row : rows) row += kRun;
    }
  }

  using Rows = std::array<Vector*, kStep>;

  // Transforms the block that starts at `left` and whose lower rows are `lower`.
  static HWY_INLINE void analyse(const Rows& lower, std::ptrdiff_t left, Half& upper, Block& block) {
    for (int y = 0; y < kStep; ++y) {
      const Vector* pixels = lower[y] + left;
      dct([&](int x) WHET_INLINE_LAMBDA { return pixels[x]; },
          [&](int u, Vector value) WHET_INLINE_LAMBDA { block[u][y] = value; });
    }
    for (int u = 0; u < kBlock; ++u) {
      // The lower half is saved as it is read, to be the upper half of the next block.
      dct([&](int y)
              WHET_INLINE_LAMBDA { return y < kStep ? upper[u][y] : (upper[u][y - kStep] = block[u][y - kStep]); },
          [&](int v, Vector value) WHET_INLINE_LAMBDA { block[u][v] = value; });
    }
  }

  // Blocks are overlapped downwards before the inverse across, which halves the number of those.
  HWY_INLINE void synthesise(const Block& plain, const Block& detail, const Adjustment& adjustment, Half& carried,
                             const Rows& changes, std::ptrdiff_t left) const {
    Half finished;
    const float* thresholds = recipe_.thresholds.data();
    for (int u = 0; u < kBlock; ++u) {
      windowed_inverse_dct(
          [&](int v) WHET_INLINE_LAMBDA {
            return change_of(adjustment, 4 * kBandOf[v] + kBandOf[u], thresholds[v * kBlock + u], plain[u][v],
                             detail[u][v]);
          },
          [&](int y, Vector upper, Vector lower) WHET_INLINE_LAMBDA {
            finished[u][y] = carried[u][y] + upper;
            carried[u][y] = lower;
          });
    }
    for (int y = 0; y < kStep; ++y) {
      Vector* change = changes[y] + left;
      windowed_inverse_dct([&](int u) WHET_INLINE_LAMBDA { return finished[u][y]; },
                           [&](int x, Vector first, Vector second) WHET_INLINE_LAMBDA {
                             change[x] += first;
                             change[kStep + x] = second;
                           });
    }
  }

  // Completes the change to the four rows from `top`.
  HWY_NOINLINE void restore_blocks(int top) const {
    const Model& model = fitted_model();
    Rows plain_rows{};
    Rows detail_rows{};
    Rows change_rows{};
    for (int y = 0; y < kStep; ++y) {
      plain_rows[y] = plain_row(top + kStep + y);
      detail_rows[y] = scratch_row(kDetailRows + y);
      change_rows[y] = scratch_row(kChangeRows + y);
    }
    for (int first = 0; first < blocks_; first += kSets) {
      std::array<Block, kSets> plain;
      std::array<Block, kSets> detail;
      std::array<Vectors<kBlockFeatures>, kSets> features;
      for (int set = 0; set < kSets; ++set) {
        analyse(plain_rows, kStep * (first + set - 1), halves(first + set).plain, plain[set]);
        analyse(detail_rows, kStep * (first + set - 1), halves(first + set).detail, detail[set]);
        describe(plain[set], detail[set], recipe_.noise_power, features[set]);
      }
      const auto adjustments = adjust(model, recipe_, features);
      for (int set = 0; set < kSets; ++set) {
        synthesise(plain[set], detail[set], adjustments[set], halves(first + set).change, change_rows,
                   kStep * (first + set - 1));
      }
    }
  }

  const Recipe& recipe_;
  const Plane& in_;
  int blocks_;  // across one strip; the first and the last hang over its edges
  Strips strips_;
  std::ptrdiff_t stride_;
  Vector* rows_ = nullptr;
};

}  // namespace

void render_band(const Recipe& recipe, const Plane& in, const Rect& region, int top, int bottom,
                 Renderer::Scratch& scratch, Plane& out) {
  const int origin = grid_origin(region.y);
  const auto on_grid = [&](int y) { return origin + y / kStep * kStep; };
  const Plane source = in.crop(region);
  Plane target = out.crop(region);
  Pass(recipe, source, grid_origin(region.x), scratch)
      .run(on_grid(top), bottom < region.height ? on_grid(bottom) : bottom, target);
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(render_band);

void Renderer::run(const Recipe& recipe, const Plane& in, const Rect& region, Plane& out) {
  // Every band repeats the blocks at its top edge, so the result does not depend on where bands are cut.
  parallel_rows(RowBands(region.height, kBlock), scratch_, [&](int top, int bottom, Scratch& scratch) {
    HWY_DYNAMIC_DISPATCH(render_band)(recipe, in, region, top, bottom, scratch, out);
  });
}

}  // namespace whet::restore
#endif
