#include "restore/survey.h"

#include <cmath>
#include <cstdint>

#include "core/parallel.h"
#include "restore/motion_axis.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "restore/survey.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "restore/tile-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {
namespace {

using namespace temporal;

// The mean size of read(d, offset) over every other row of a square, in levels.
template <int kSide, typename Read>
HWY_INLINE float mean_size(std::ptrdiff_t stride, const Read& read) {
  const hn::CappedTag<std::int16_t, kSide> d;
  const hn::Repartition<std::int32_t, decltype(d)> wide;
  auto sum = hn::Zero(wide);
  for (int y = 0; y < kSide; y += 2) {
    for (int x = 0; x < kSide; x += static_cast<int>(hn::MaxLanes(d))) {
      sum += pair_products(hn::Abs(read(d, y * stride + x)), hn::Set(d, 1));
    }
  }
  return static_cast<float>(hn::GetLane(hn::SumOfLanes(wide, sum))) / (kSide * kSide * kLevel / 2.0F);
}

template <int kSide>
float mean_difference(const Samples& a, const Samples& b, Corner corner) {
  const std::int16_t *first = a.row(corner.top) + corner.left, *second = b.row(corner.top) + corner.left;
  return mean_size<kSide>(a.stride(), [&](auto d, std::ptrdiff_t at) WHET_INLINE_LAMBDA {
    return hn::LoadU(d, first + at) - hn::LoadU(d, second + at);
  });
}

// Half the difference between the diagonals of a square: blind to slopes and to upright edges, but not to noise.
float mean_diagonal_detail(const Samples& chroma, Corner corner, int side) {
  const std::int16_t* upper = chroma.row(corner.top) + corner.left;
  const std::int16_t* lower = upper + side * chroma.stride();
  return mean_size<kTile / 2>(chroma.stride(), [&](auto d, std::ptrdiff_t at) WHET_INLINE_LAMBDA {
    return hn::ShiftRight<1>(hn::LoadU(d, upper + at) - hn::LoadU(d, upper + at + side)) -
           hn::ShiftRight<1>(hn::LoadU(d, lower + at) - hn::LoadU(d, lower + at + side));
  });
}

std::array<float, kMotionAxis - kLumaFeatures> other_sizes(const RunningMean& frames, const Picture& deblurred,
                                                           Corner corner) {
  const auto &mean = frames.mean().planes, &frame = frames.frame().planes;
  const Corner half{corner.left / 2, corner.top / 2};
  constexpr int kCells = kTile / kCell;
  float variance = 0;
  for (int y = 0; y < kCells; ++y) {
    for (int x = 0; x < kCells; ++x) variance += frames.variance().row(corner.top / kCell + y)[corner.left / kCell + x];
  }
  const Mismatch noise = frames.noise();
  return {mean_diagonal_detail(mean[1], half, 1) + mean_diagonal_detail(mean[2], half, 1),
          mean_diagonal_detail(mean[1], half, 3) + mean_diagonal_detail(mean[2], half, 3),
          variance / (kCells * kCells),
          mean_difference<kTile>(frame[0], mean[0], corner),
          mean_difference<kTile / 2>(frame[1], mean[1], half) + mean_difference<kTile / 2>(frame[2], mean[2], half),
          noise[0],
          noise[1],
          noise[2],
          mean_difference<kTile>(deblurred.luma(), mean[0], corner)};
}

}  // namespace

// Surveys `count` tiles from `first`, and may write a vector's worth of columns beyond them.
void survey_tiles(const temporal::RunningMean& frames, const temporal::Picture& mean, const Survey& survey, int first,
                  int count, AlignedVector<float>& scratch, PaddedGrid<float>& features) {
  Workspace& work = workspace_in(scratch);
  for (int batch = first; batch < first + count; batch += kTilesAtOnce) {
    Corners corners;
    for (int lane = 0; lane < kTilesAtOnce; ++lane) {
      const int tile = std::min(batch + lane, first + count - 1);
      corners[lane] = {survey.across().start(tile % survey.across().count),
                       survey.down().start(tile / survey.across().count)};
    }
    load_tiles(mean.luma(), corners, work.tile);
    const Levels levels = levels_of(work.tile);
    power_spectrum(work.tile, levels.mean, work.columns, work.power);
    int feature = 0;
    for (const Floats values : features_of(work.tile, levels, work.power))
      store(values, features.row(feature++) + batch);

    for (int lane = 0; lane < kTilesAtOnce; ++lane) {
      feature = kLumaFeatures;
      for (const float size : other_sizes(frames, mean, corners[lane]))
        features.row(feature++)[batch + lane] = std::log(size + kFeatureFloor);
    }
  }
}

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::restore {

HWY_EXPORT(survey_tiles);

void Survey::run(const temporal::RunningMean& frames, const temporal::Picture& mean, int most_tiles,
                 Enlargement enlargement, const Plane& alpha) {
  const int width = std::max(mean.width, kTile), height = std::max(mean.height, kTile);
  const double spacing = std::max<double>(kTile, std::sqrt(static_cast<double>(width) * height / most_tiles));
  across_ = {.length = width, .count = std::max(static_cast<int>(width / spacing), 1)};
  down_ = {.length = height, .count = std::max(static_cast<int>(height / spacing), 1)};
  const int tiles = across_.count * down_.count;
  features_.resize(tiles, kTileFeatures, 0);
  hidden_.assign(tiles, false);
  for (int corner = 0; corner < 4 * tiles && !alpha.empty(); ++corner) {
    const int tile = corner / 4;
    const int x = across_.start(tile % across_.count) + corner % 2 * (kTile - 1);
    const int y = down_.start(tile / across_.count) + corner / 2 % 2 * (kTile - 1);
    if (alpha.at(std::min(x, alpha.width() - 1), std::min(y, alpha.height() - 1)) == 0) hidden_[tile] = true;
  }
  constexpr int kPart = PaddedGrid<float>::kAlignment;
  parallel_for((tiles + kPart - 1) / kPart, scratch_, [&](int part, AlignedVector<float>& own) {
    HWY_DYNAMIC_DISPATCH(survey_tiles)
    (frames, mean, *this, part * kPart, std::min(kPart, tiles - part * kPart), own, features_);
  });
  for (int tile = 0; tile < tiles; ++tile) add_context(frames, enlargement, tile);
}

// How the tile moves and where it lies. A sharp middle in soft surroundings was meant, and the reverse was not.
void Survey::add_context(const temporal::RunningMean& frames, Enlargement enlargement, int tile) {
  const auto feature = [&](int row) -> float& { return features_.row(row)[tile]; };
  const int left = across_.start(tile % across_.count), top = down_.start(tile / across_.count);
  MotionAxis axis;
  for (int block = 0; block < 4; ++block) {
    const temporal::BlockMatch* row = frames.matches().row(top / temporal::kBlock + block / 2);
    const MotionAxis own = axis_of(row[left / temporal::kBlock + block % 2].motion);
    axis = {axis.level + own.level / 4, axis.diagonal + own.diagonal / 4};
  }
  feature(kMotionAxis) = axis.level;
  feature(kMotionAxis + 1) = axis.diagonal;
  feature(kSpeed) = std::sqrt(axis.level * axis.level + axis.diagonal * axis.diagonal);
  const auto off_centre = [](int start, int length) { return (2.0F * start + kTile) / length - 1; };
  feature(kOffCentre) = std::hypot(off_centre(left, across_.length), off_centre(top, down_.length));
  feature(kEnlargement) = enlargement.across - 1;
  feature(kEnlargement + 1) = enlargement.down - 1;
}

float Survey::chroma_noise() {
  constexpr float kSizePerDeviation = 1.6F;  // the mean size of Gaussian noise, summed over U and V
  sorted_.resize(features_.width());
  const float* details = features_.row(kChromaDetail);
  std::transform(details, details + features_.width(), features_.row(kChromaDeparture), sorted_.begin(),
                 [](float detail, float departure) { return std::hypot(std::exp(detail), std::exp(departure)); });
  const auto quartile = sorted_.begin() + std::ssize(sorted_) / 4;
  std::ranges::nth_element(sorted_, quartile);
  return *quartile / kSizePerDeviation;
}

}  // namespace whet::restore
#endif
