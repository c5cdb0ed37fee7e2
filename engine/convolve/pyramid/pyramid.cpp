#include "convolve/pyramid/pyramid.h"

#include <algorithm>

#include "core/parallel.h"

namespace whet {
namespace {

// Whole cells and whole blocks. Every value is summed in the same order wherever bands and tiles are cut.
constexpr int kTileStep = kPyramidRatio * kGridBlock;
constexpr int kTileHeight = 24 * kPyramidRatio;
// Less work than this is done before another core could fetch it.
constexpr int kFewestCells = 8192;

// A core keeps to the same part of the picture on every level, and finds it in its cache.
template <typename Scratch, typename Body>
void for_each_band(int width, int height, std::vector<Scratch>& scratch, const Body& body) {
  const auto on_cell = [&](int y) { return std::min(round_up(y, kPyramidRatio), height); };
  if (width * height < kFewestCells) {
    parallel_for(1, scratch, [&](int /*only*/, Scratch& own) { body(0, height, own); });
    return;
  }
  parallel_rows(RowBands(height, kPyramidRatio), scratch,
                [&](int top, int bottom, Scratch& own) { body(on_cell(top), on_cell(bottom), own); });
}

template <typename Scratch, typename Body>
void for_each_tile(const CentralKernel& kernel, const GridView& source, std::vector<Scratch>& scratch,
                   const Body& body) {
  // The rows under a kernel must stay in the nearest cache. Without one, long rows stream better.
  const int tile_width = (kernel.empty() ? 11 : 2) * kTileStep;
  for_each_band(source.width, source.height, scratch, [&](int top, int bottom, Scratch& own) {
    for (int y = top; y < bottom; y += kTileHeight) {
      for (int x = 0; x < source.width; x += tile_width) {
        body(Rect{x, y, std::min(tile_width, source.width - x), std::min(kTileHeight, bottom - y)}, own);
      }
    }
  });
}

}  // namespace

void Pyramid::prepare(const PyramidOptions& options, int width, int height) {
  if (!levels_.empty() && options == options_ && levels_[0].width == width && levels_[0].height == height) return;
  options_ = options;
  levels_ = plan_levels(options, width, height);
  try {
    sums_.resize(levels_.size());
    responses_.resize(levels_.size());
    for (std::size_t level = 1; level < levels_.size(); ++level) {
      sums_[level].resize(levels_[level].width, levels_[level].height);
      responses_[level].resize(levels_[level].width, levels_[level].height);
    }
    weigh();
  } catch (...) {
    levels_.clear();
    throw;
  }
}

// K * 1 takes the same path as K * I, so that their errors cancel and a flat picture stays flat.
void Pyramid::weigh() {
  const PyramidLevel& first = levels_[0];
  Grid one_row;
  one_row.resize(first.width, 1);
  std::fill_n(one_row.row(0), first.width, 1.0F);
  GridView ones = one_row.view();
  ones.stride = 0;
  ones.height = first.height;
  if (levels_.size() > 1) {
    respond_coarsely(ones);
    coarse_weights_ = responses_[1];
  }
  if (first.kernel.empty()) return;
  ones.height = std::min(first.height, 2 * first.kernel.radius + 1);
  central_weights_.resize(ones.width, ones.height);
  respond(first.kernel, ones, nullptr, central_weights_);
}

void Pyramid::respond_coarsely(const GridView& picture) {
  for (std::size_t level = 1; level < levels_.size(); ++level) {
    const GridView fine = level == 1 ? picture : sums_[level - 1].view();
    Grid& coarse = sums_[level];
    for_each_band(coarse.width(), coarse.height(), scratch_, [&](int top, int bottom, Scratch& scratch) {
      reduce_rows(fine, options_.order, top, bottom, scratch.rows, coarse);
    });
  }
  const Grid* coarser = nullptr;
  for (std::size_t level = levels_.size() - 1; level >= 1; --level) {
    respond(levels_[level].kernel, sums_[level].view(), coarser, responses_[level]);
    coarser = &responses_[level];
  }
}

void Pyramid::respond(const CentralKernel& kernel, const GridView& source, const Grid* coarser, Grid& response) {
  for_each_tile(kernel, source, scratch_, [&](const Rect& tile, Scratch& scratch) {
    if (!kernel.empty()) scratch.central.start(kernel, source, tile);
    if (coarser != nullptr) scratch.sums.start(*coarser, tile);
    for (int y = 0; y < tile.height; ++y) {
      float* row = response.row(tile.y + y) + tile.x;
      if (!kernel.empty()) scratch.central.row(y, row);
      if (coarser != nullptr) scratch.sums.row(y, kernel.empty() ? nullptr : row, row);
    }
  });
}

void Pyramid::run(const Plane& in, const PyramidTerms& terms, Plane& out) {
  respond_coarsely(view_of(in));
  const CentralKernel& kernel = levels_[0].kernel;
  const bool has_periphery = levels_.size() > 1;
  // All rows out of reach of the top and the bottom share the middle row of the weights.
  const auto central_weights = [&](int y) {
    const int from_bottom = central_weights_.height() - (in.height() - y);
    return central_weights_.row(std::max(std::min(y, kernel.radius), from_bottom));
  };
  for_each_tile(kernel, view_of(in), scratch_, [&](const Rect& tile, Scratch& scratch) {
    if (!kernel.empty()) scratch.central.start(kernel, view_of(in), tile);
    if (has_periphery) {
      scratch.sums.start(responses_[1], tile);
      scratch.weights.start(coarse_weights_, tile);
    }
    scratch.rows.resize(tile.width, 2);
    float* sums = scratch.rows.row(0);
    for (int y = 0; y < tile.height; ++y) {
      const float* weights = kernel.empty() ? nullptr : central_weights(tile.y + y) + tile.x;
      if (!kernel.empty()) scratch.central.row(y, sums);
      if (has_periphery) {
        scratch.sums.row(y, kernel.empty() ? nullptr : sums, sums);
        scratch.weights.row(y, weights, scratch.rows.row(1));
        weights = scratch.rows.row(1);
      }
      blend_row(sums, weights, terms, in, tile.x, tile.y + y, tile.width, out);
    }
  });
}

}  // namespace whet
