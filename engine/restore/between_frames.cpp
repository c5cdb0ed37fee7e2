#include "restore/between_frames.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/between_frames.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/fixed_point-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {

using namespace fixed_point::HWY_NAMESPACE;

// Goes from `earlier` towards `shown`, and writes to that and to `kept`. The weights lie `down` of the way from their
// row of corners `y` to the next. They have 14 bits of fraction, so that all the way is exact.
void mix_row(const std::int16_t* earlier, const temporal::Samples& weights, int y, double down, std::int16_t* kept,
             std::int16_t* shown) {
  const std::int16_t* upper = weights.row(2 * y);
  const std::ptrdiff_t stride = weights.stride();
  const Words share = words(fraction(down));
  for (int x = 0, end = weights.width(); x < end; x += kWordLanes) {
    const Words from = load(earlier + x), twice = hn::ShiftLeft<1>(load(shown + x) - from);
    const auto mixed = [&](const std::int16_t* above) WHET_INLINE_LAMBDA {
      const Words weight = load(above) + hn::MulFixedPoint15(load(above + 2 * stride) - load(above), share);
      return from + hn::MulFixedPoint15(twice, weight);
    };
    store(mixed(upper + x), kept + x);
    store(mixed(upper + stride + x), shown + x);
  }
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {
namespace {

using temporal::kBlock;

// Weights that run straight from each corner's to the next one's, over blocks of that side.
template <int kSide, typename Halves>
void spread_weights(const Halves& halves_at, temporal::Samples& weights, int y) {
  static constexpr auto kRamps = [] {
    constexpr int kHalf = 1 << 13;
    std::array<std::array<std::array<std::int16_t, kSide>, 3>, 3> ramps{};
    for (int at = 0; at < 3 * 3 * kSide; ++at) {
      const int from = at / kSide / 3, to = at / kSide % 3, x = at % kSide;
      ramps[from][to][x] = static_cast<std::int16_t>(from * kHalf + (to - from) * kHalf * (2 * x + 1) / (2 * kSide));
    }
    return ramps;
  }();
  for (int x = 0; x < weights.width() / kSide; ++x) {
    std::ranges::copy(kRamps[halves_at(x)][halves_at(x + 1)], weights.row(y) + x * kSide);
  }
}

}  // namespace

HWY_EXPORT(mix_row);

void BetweenFrames::plan(const temporal::Picture& like, const std::function<bool(int, int)>& at_once) {
  const int width = like.luma().width(), height = like.luma().height(), down = height / kBlock;
  mark_corners(width / kBlock, down, at_once);
  for (const int chroma : {0, 1}) weights_.at(chroma).resize(width >> chroma, 2 * (down + 1), 0);
  for (int y = 0; y <= down; ++y) {
    const auto shown = [corners = corners_.row(y)](int x) { return static_cast<int>(corners[x]); };
    const auto kept = [&](int x) { return shown(x) > 0 ? 2 : 0; };
    spread_weights<kBlock>(kept, weights_[0], 2 * y);
    spread_weights<kBlock / 2>(kept, weights_[1], 2 * y);
    spread_weights<kBlock>(shown, weights_[0], 2 * y + 1);
    spread_weights<kBlock / 2>(shown, weights_[1], 2 * y + 1);
  }

  for (temporal::Picture& picture : pictures_) picture.resize(like.width, like.height);
  area_.clear(width, height);
  places_.resize(down);
  for (int y = 0; y < down; ++y) plan_row(y);
  stored_.start(height / 2);
}

void BetweenFrames::mark_corners(int across, int down, const std::function<bool(int, int)>& at_once) {
  // They take turns, so that each frame has about as much work.
  constexpr int kStripes = 4;
  corners_.resize(across + 1, down + 1, 0);
  for (int y = 0; y <= down; ++y) {
    const bool due = (y * kStripes / (down + 1) % 2 == 0) == upper_stripe_due_;
    std::fill_n(corners_.row(y), across + 1, due ? Corner::kDue : Corner::kResting);
  }
  bool any_late = false;
  for (int y = 0; y < down; ++y) {
    for (int x = 0; x < across; ++x) {
      if (at_once(x, y)) {
        for (const int row : {y, y + 1}) std::fill_n(corners_.row(row) + x, 2, Corner::kAtOnce);
      } else {
        any_late = true;
      }
    }
  }
  // A clip's result must not depend on what came before it.
  upper_stripe_due_ = any_late && !upper_stripe_due_;
}

void BetweenFrames::plan_row(int block_row) {
  const Corner *upper = corners_.row(block_row), *lower = corners_.row(block_row + 1);
  for (int x = 0; x + 1 < corners_.width(); ++x) {
    if (std::max({upper[x], upper[x + 1], lower[x], lower[x + 1]}) != Corner::kResting) {
      area_.add(block_row, {x * kBlock, (x + 1) * kBlock});
    }
  }
  Places& places = places_[block_row];
  places.earlier = places.newest;
  // A row is not written where another thread may yet read it.
  if (!area_.row(block_row).empty()) places.newest ^= 1U;
}

void BetweenFrames::exchange(int y, RestoredRows& restored) {
  const int block_row = 2 * y / kBlock;
  const Places places = places_[block_row];
  if (places.newest == places.earlier) {
    restored.copy(pictures_[places.earlier], y);
    return;
  }
  const bool stores = stored_.claim(y);
  for (const auto& [plane, row] : temporal::rows_with_chroma(y)) {
    const int chroma = plane == 0 ? 0 : 1, side = kBlock >> chroma;
    const double down = (row % side + 0.5) / side;
    const std::int16_t* earlier = pictures_[places.earlier].planes[plane].row(row);
    std::int16_t* shown = restored.row_to_write(plane, row);
    // What is shown is written last.
    std::int16_t* kept = stores ? pictures_[places.newest].planes[plane].row(row) : shown;
    HWY_DYNAMIC_DISPATCH(mix_row)(earlier, weights_[chroma], block_row, down, kept, shown);
  }
}

void BetweenFrames::fetch_ahead(int y, network::Lookahead& lookahead) const {
  if (2 * y / kBlock >= std::ssize(places_)) return;
  const Places places = places_[2 * y / kBlock];
  for (const auto& [plane, row] : temporal::rows_with_chroma(y)) {
    const temporal::Samples& earlier = pictures_[places.earlier].planes[plane];
    lookahead.add(earlier.row(row), earlier.width());
    if (places.newest != places.earlier) {
      lookahead.add(pictures_[places.newest].planes[plane].row(row), earlier.width());
    }
  }
}

}  // namespace whet::restore
#endif
