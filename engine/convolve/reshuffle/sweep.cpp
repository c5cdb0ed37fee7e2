#include "convolve/reshuffle/sweep.h"

#include <algorithm>
#include <array>
#include <ranges>
#include <type_traits>

#include "simd/unrolled.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convolve/reshuffle/sweep.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

using Ints = Tag<std::int32_t>;
using Shorts = Tag<std::uint16_t>;

// Rows whose sums stay in registers.
constexpr int kRows = HWY_TARGET == HWY_AVX3 ? kReshuffleBlockRows : kReshuffleBlockRows / 2;
template <typename Lane>
using Column = std::array<Vector<Lane>, kRows>;

template <typename Lane>
constexpr int kStrip = kVectorBytes / sizeof(Lane);
template <typename Lane>
constexpr int kPitch = 2 * kStrip<Lane>;

template <typename Lane, typename Sample>
HWY_INLINE void widen(const Sample* from, Lane* to) {
  HWY_UNROLL(4)
  for (int x = 0; x < kPitch<Lane>; x += kLanes<Lane>) store(load_as<Lane>(from + x), to + x);
}

// Fills a block of a sheet from (left, top) of the picture, whose edges repeat without end.
template <typename Lane, typename Sample>
void fetch(const Plane& in, int left, int top, Lane* to) {
  const int width = in.width();
  const int before = std::clamp(-left, 0, kPitch<Lane>);
  const int inside = std::clamp(width - left, before, kPitch<Lane>) - before;
  const int first = std::clamp(left, 0, width - 1);
  const int ahead = std::min(first + kPitch<Lane> + kStrip<Sample>, width - 1);
  for (int y = top; y < top + kReshuffleBlockRows; ++y, to += kPitch<Lane>) {
    const Sample* row = in.row<Sample>(std::clamp(y, 0, in.height() - 1));
    // Walking down a strip hides the next one from the processor's own prefetcher.
    hwy::Prefetch(row + ahead);
    if (inside == kPitch<Lane>) {
      widen(row + first, to);
      continue;
    }
    std::array<Sample, 2 * kPitch<Lane>> padded;
    std::fill_n(padded.data(), kPitch<Lane>, row[0]);
    std::copy_n(row + first, inside, padded.data() + before);
    std::fill_n(padded.data() + before + inside, kPitch<Lane>, row[width - 1]);
    widen(padded.data(), to);
  }
}

template <typename Lane>
void fetch(const Plane& in, int left, int top, Lane* to) {
  (in.depth() > 8 ? fetch<Lane, std::uint16_t> : fetch<Lane, std::uint8_t>)(in, left, top, to);
}

// A place in the output. It copies what it needs from the plane, since a store of bytes might alias that.
class Outlet {
 public:
  Outlet(Plane& out, int x, int y)
      : corner_(out.row<std::uint8_t>(y) + x * out.format().sample_bytes()),
        stride_(out.stride()),
        white_(static_cast<float>(out.format().max_value())),
        deep_(out.depth() > 8) {}

  HWY_INLINE void store(Vector<float> values, int row) const {
    const hn::Rebind<std::uint16_t, Ints> words;
    const hn::Rebind<std::uint8_t, Ints> bytes;
    if (deep_) {
      hn::StoreU(hn::DemoteTo(words, code_values(values)), words, at<std::uint16_t>(row));
    } else {
      hn::StoreU(hn::DemoteTo(bytes, code_values(values)), bytes, at<std::uint8_t>(row));
    }
  }

  // The two halves of each 32-bit lane, joined again.
  HWY_INLINE void store(Vector<float> low, Vector<float> high, int row) const {
    const auto pairs = hn::Or(code_values(low), hn::ShiftLeft<16>(code_values(high)));
    const hn::Rebind<std::uint8_t, Shorts> bytes;
    if (deep_) {
      hn::StoreU(hn::BitCast(Shorts(), pairs), Shorts(), at<std::uint16_t>(row));
    } else {
      hn::StoreU(hn::DemoteTo(bytes, hn::BitCast(hn::RebindToSigned<Shorts>(), pairs)), bytes, at<std::uint8_t>(row));
    }
  }

 private:
  template <typename Sample>
  Sample* at(int row) const {
    return reinterpret_cast<Sample*>(corner_ + row * stride_);
  }
  HWY_INLINE Vector<std::int32_t> code_values(Vector<float> values) const {
    return nearest_int(hn::Min(hn::Max(values, hn::Zero(Tag<float>())), splat(white_)));
  }

  std::uint8_t* corner_;
  std::ptrdiff_t stride_;
  float white_;
  bool deep_;
};

template <typename Lane>
HWY_INLINE void load(const Lane* top, Column<Lane>& column) {
  unrolled<kRows>([&](int row) HWY_ATTR { column[row] = hn::LoadU(Tag<Lane>(), top + row * kPitch<Lane>); });
}

template <typename Lane>
HWY_INLINE void add(const Lane* top, Column<Lane>& sums) {
  unrolled<kRows>([&](int row) HWY_ATTR { sums[row] += hn::LoadU(Tag<Lane>(), top + row * kPitch<Lane>); });
}

// There is at least one link.
template <typename Lane>
HWY_INLINE void gather(const Lane* top, const std::vector<int>& links, Column<Lane>& sums) {
  load(top + links.front(), sums);
  for (auto link = links.begin() + 1; link != links.end(); ++link) add(top + *link, sums);
}

HWY_INLINE void scatter(const Column<float>& values, const std::vector<int>& links, float* top) {
  for (const int link : links) {
    unrolled<kRows>([&](int row) HWY_ATTR {
      float* sum = top + link + row * kPitch<float>;
      hn::StoreU(hn::LoadU(Tag<float>(), sum) + values[row], Tag<float>(), sum);
    });
  }
}

template <typename Lane>
HWY_NOINLINE HWY_FLATTEN void sum_runs(const ReshufflePlan& plan, Lane* block) {
  for (const ReshufflePlan::Run& run : plan.runs) {
    for (Lane* top = block; top < block + kReshuffleBlockRows * kPitch<Lane>; top += kRows * kPitch<Lane>) {
      for (int x = 0; x < kStrip<Lane>; x += kLanes<Lane>) {
        Column<Lane> sums;
        gather(top + x, run.pieces, sums);
        Lane* place = top + x + run.place;
        unrolled<kRows>([&](int row) HWY_ATTR { hn::Store(sums[row], Tag<Lane>(), place + row * kPitch<Lane>); });
      }
    }
  }
}

// One vector of each of at most `rows` output rows.
template <typename Lane>
HWY_NOINLINE HWY_FLATTEN void respond(const ReshufflePlan& plan, const Lane* top, int rows, const Outlet outlet) {
  constexpr bool kNarrow = std::is_integral_v<Lane>;
  Column<float> low;
  Column<float> high;
  unrolled<kRows>([&](int row) HWY_ATTR { low[row] = high[row] = hn::Zero(Tag<float>()); });
  for (const ReshufflePlan::Group& group : plan.groups) {
    Column<Lane> sums;
    gather(top, group.links, sums);
    const auto weight = splat(group.weight);
    unrolled<kRows>([&](int row) HWY_ATTR {
      if constexpr (kNarrow) {
        // Masking and shifting widen alternate pixels without a shuffle.
        const auto pairs = hn::BitCast(hn::RebindToUnsigned<Ints>(), sums[row]);
        const auto lows = hn::And(hn::BitCast(Ints(), pairs), hn::Set(Ints(), 0xFFFF));
        const auto highs = hn::BitCast(Ints(), hn::ShiftRight<16>(pairs));
        low[row] = hn::MulAdd(hn::ConvertTo(Tag<float>(), lows), weight, low[row]);
        high[row] = hn::MulAdd(hn::ConvertTo(Tag<float>(), highs), weight, high[row]);
      } else {
        low[row] = hn::MulAdd(sums[row], weight, low[row]);
      }
    });
  }
  unrolled<kRows>([&](int row) HWY_ATTR {
    if (row >= rows) return;
    if constexpr (kNarrow) {
      outlet.store(low[row], high[row], row);
    } else {
      outlet.store(low[row], row);
    }
  });
}

template <typename Lane>
void gather_tile(const ReshufflePlan& plan, std::span<const Plane> recent, const Rect& tile, AlignedVector<Lane>& work,
                 Plane& out) {
  const int reach = round_up(plan.kernel_height - 1, kReshuffleBlockRows);
  const int rows = round_up(tile.height, kReshuffleBlockRows) + reach;
  work.resize(plan.work_lanes());
  const auto work_row = [&](int row) { return work.data() + row * kPitch<Lane>; };
  for (int left = tile.x; left < tile.x + tile.width; left += kStrip<Lane>) {
    const auto fetch_block = [&](int row) {
      Lane* to = work_row(row);
      for (const int frame : plan.frames) {
        for (int sheet = 0; sheet < plan.sample_sheets; ++sheet, to += plan.sheet_lanes) {
          fetch(recent[frame], left + sheet * kStrip<Lane> - plan.kernel_width / 2,
                tile.y + row - plan.kernel_height / 2, to);
        }
      }
    };
    // Fetching a block ahead lets its stores land before loads straddle them, which would stall.
    fetch_block(0);
    for (int row = 0; row < rows; row += kReshuffleBlockRows) {
      if (row + kReshuffleBlockRows < rows) fetch_block(row + kReshuffleBlockRows);
      sum_runs(plan, work_row(row));
      if (row < reach) continue;
      for (int y = row - reach; y < std::min(row - reach + kReshuffleBlockRows, tile.height); y += kRows) {
        for (int x = 0; x < kStrip<Lane>; x += kLanes<Lane>) {
          respond(plan, work_row(y) + x, tile.height - y, Outlet(out, left + x, tile.y + y));
        }
      }
    }
  }
}

void single_output(const ReshufflePlan& plan, std::span<const Plane> recent, const Rect& tile, WorkSheets& work,
                   Plane& out) {
  if (plan.narrow) {
    gather_tile(plan, recent, tile, work.narrow, out);
  } else {
    gather_tile(plan, recent, tile, work.wide, out);
  }
}

// Multiplies inputs by each coefficient, and adds the products to everything that they link to.
HWY_FLATTEN void spread_inputs(std::span<const ReshufflePlan::Group> groups, const float* inputs, float* top) {
  Column<float> samples;
  load(inputs, samples);
  for (const ReshufflePlan::Group& group : groups) {
    Column<float> products;
    unrolled<kRows>([&](int row) HWY_ATTR { products[row] = samples[row] * splat(group.weight); });
    scatter(products, group.links, top);
  }
}

// Hands what each run has collected on to its pieces, and clears it.
HWY_FLATTEN void spread_runs(const ReshufflePlan& plan, float* top) {
  for (const ReshufflePlan::Run& run : std::views::reverse(plan.runs)) {
    Column<float> collected;
    load(top + run.place, collected);
    unrolled<kRows>([&](int row) HWY_ATTR {
      hn::Store(hn::Zero(Tag<float>()), Tag<float>(), top + run.place + row * kPitch<float>);
    });
    scatter(collected, run.pieces, top);
  }
}

// Moves the sums that the next strip still adds to one strip to the left.
HWY_INLINE void advance(const ReshufflePlan& plan, float* sums) {
  const Tag<float> d;
  for (int left = plan.sample_sheets - 1; left >= 0; --left, sums += plan.sheet_lanes) {
    const auto overlap = left > 0 ? hn::Load(d, sums + plan.sheet_lanes) : hn::Zero(d);
    hn::Store(hn::Load(d, sums + kStrip<float>) + overlap, d, sums);
    hn::Store(hn::Zero(d), d, sums + kStrip<float>);
  }
}

// The plan run backwards: the sheets collect outputs, and those of the first strip are complete.
void single_input(const ReshufflePlan& plan, std::span<const Plane> recent, const Rect& tile, WorkSheets& work,
                  Plane& out) {
  const int reach = plan.kernel_height - 1;
  work.wide.assign(plan.work_lanes(), 0);
  const auto work_row = [&](int row) { return work.wide.data() + row * kPitch<float>; };
  alignas(kVectorBytes) std::array<float, kReshuffleBlockRows * kPitch<float>> inputs;
  const int frames = static_cast<int>(plan.frames.size());
  std::array<std::span<const ReshufflePlan::Group>, kMaxKernelFrames> groups;
  for (int input = 0; input < frames; ++input)
    groups[input] = std::ranges::equal_range(plan.groups, input, {}, &ReshufflePlan::Group::input);
  const int lead_in = round_up(plan.kernel_width - 1, kStrip<float>);
  for (int left = tile.x - lead_in; left < tile.x + tile.width; left += kStrip<float>) {
    for (int top = 0; top < tile.height + reach; top += kReshuffleBlockRows) {
      for (int input = 0; input < frames; ++input) {
        fetch(recent[plan.frames[input]], left + plan.kernel_width / 2, tile.y + top - reach / 2, inputs.data());
        for (int row = 0; row < kReshuffleBlockRows; row += kRows) {
          for (int x = 0; x < kStrip<float>; x += kLanes<float>) {
            spread_inputs(groups[input], inputs.data() + row * kPitch<float> + x, work_row(top + row) + x);
            if (input == frames - 1) spread_runs(plan, work_row(top + row) + x);
          }
        }
      }
      // The rows above and below the tile collect sums that nobody reads.
      for (int row = std::max(top, reach); row < std::min(top + kReshuffleBlockRows, tile.height + reach); ++row) {
        for (int x = 0; x < kStrip<float>; x += kLanes<float>) {
          if (left >= tile.x)
            Outlet(out, left + x, tile.y).store(hn::Load(Tag<float>(), work_row(row) + x), row - reach);
          advance(plan, work_row(row) + x);
        }
      }
    }
  }
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(single_output);
HWY_EXPORT(single_input);

void sweep_single_output(const ReshufflePlan& plan, std::span<const Plane> recent, const Rect& tile, WorkSheets& work,
                         Plane& out) {
  HWY_DYNAMIC_DISPATCH(single_output)(plan, recent, tile, work, out);
}

void sweep_single_input(const ReshufflePlan& plan, std::span<const Plane> recent, const Rect& tile, WorkSheets& work,
                        Plane& out) {
  HWY_DYNAMIC_DISPATCH(single_input)(plan, recent, tile, work, out);
}

}  // namespace whet
#endif
