#include "bench/restore_parts.h"

#include <fmt/core.h>

#include <memory>

#include "bench/peak_rate.h"
#include "core/parallel.h"
#include "network/winograd.h"
#include "restore/network_inputs.h"
#include "restore/network_outputs.h"

namespace whet::bench {
namespace {

using namespace network;
using namespace restore;
using namespace temporal;

// The scene shakes by a few pixels, or there would be nothing to search for or to interpolate.
class ShakyCamera {
 public:
  Frame film(const Plane& scene) {
    constexpr int kRoom = 8;
    ++count_;
    const Rect view{.x = 3 * count_ % kRoom,
                    .y = 5 * count_ % kRoom,
                    .width = scene.width() - kRoom,
                    .height = scene.height() - kRoom};
    return {.planes = {scene.crop(view)}};
  }

 private:
  int count_ = 0;
};

// A subtraction and an addition count as one. Each window has 64 pixels; the coarsest level tries 45 places for each,
// and the others at least 6.
constexpr double kSearchCost = 45.0 / 64 + 6.0 / 16 + 6.0 / 4;
// Six taps each way for luma and chroma, five sums for the refinement, and two for the errors; mismatch and blend.
constexpr double kMergeCost = 6 * (21 + 16) / 16.0 + 6 * (13 + 8) / 16.0 + 5 + 2 + 1 + 1.5;

Work motion_search(const PlaneFormat& /*format*/) {
  return [search = MotionSearch(), matches = PaddedGrid<BlockMatch>(), ready = false](const Plane& scene) mutable {
    ShakyCamera camera;
    for (int frame = 0; frame < 2 && !ready; ++frame) {
      const Frame shot = camera.film(scene);
      Picture picture;
      picture.resize(shot.width(), shot.height());
      search.advance();
      search.resize_like(picture.luma());
      matches.resize(picture.luma().width() / kBlock, picture.luma().height() / kBlock, 1);
      for (int y = 0; y < picture.luma().height() / kBlock; ++y) {
        load_blocks(shot, y, picture);
        search.set_current(picture.luma(), y);
      }
    }
    ready = true;
    search.search(0, matches);
  };
}

Work running_mean(const PlaneFormat& /*format*/) {
  return
      [frames = RunningMean(), camera = ShakyCamera()](const Plane& scene) mutable { frames.add(camera.film(scene)); };
}

class WholeNetwork {
 public:
  explicit WholeNetwork(const Model& model) : model_(&model) {}

  void operator()(const Plane& scene) {
    if (frames_.serial() == 0) prepare({.planes = {scene}});
    const auto read = [this](int node, int y, Span columns, TensorRow out) {
      read_input(static_cast<Input>(node), frames_, frames_.mean(), conditioning_, y, columns, out);
    };
    const Samples& luma = frames_.mean().luma();
    Blend blend;
    blend.set(*model_, 1, 1);
    runner_.start(model_->network, blend.nodes, luma.width(), luma.height(), 0, read);
    for (int y = 0; y < luma.height() / 2; ++y) {
      runner_.advance(y);
      add_change(runner_, blend, frames_.mean(), y, {0, luma.width() / 2}, restored_);
    }
  }

 private:
  void prepare(const Frame& frame) {
    for (int count = 0; count < 2; ++count) frames_.add(frame);
    Survey survey;
    survey.run(frames_, frames_.mean(), model_->survey_tiles, {});
    conditioning_.run(model_->conditioning, frames_, survey, {});
    restored_.resize_like(frames_.frame());
  }

  const Model* model_;
  RunningMean frames_;
  Conditioning conditioning_;
  Runner runner_;
  RestoredRows restored_;
};

int pairs_read(const Node& node, int side) {
  int pairs = 0;
  for (const Source& source : node.sources) pairs += source.side == side ? source.channels / 2 : 0;
  return pairs;
}

// A picture's worth of one convolution, on the same few rows again and again.
Work convolution(const Node& node, const PlaneFormat& format) {
  return [&node, layer = PackedConvolution(node), width = format.width >> node.level, rows = PaddedGrid<std::int32_t>(),
          scratch = WinogradScratch()](const Plane& scene) mutable {
    const int wide = pairs_read(node, 3), narrow = pairs_read(node, 1);
    rows.resize(width, 4 * wide + 2 * narrow + 2 * node.pairs(), 0);
    std::vector<const std::int32_t*> all(4 * wide + 2 * narrow);
    const int read = static_cast<int>(all.size());
    for (int line = 0; line < read; ++line) all[line] = rows.row(line);
    WinogradInput in;
    for (int row = 0; row < 4; ++row) in.wide[row] = Lines(all).subspan(row * wide, wide);
    for (int row = 0; row < 2; ++row) in.others[row] = Lines(all).subspan(4 * wide + row * narrow, narrow);
    const std::array<TensorRow, 2> out{
        {{rows.row(read), rows.stride()}, {rows.row(read + node.pairs()), rows.stride()}}};
    for (int y = 0; y < scene.height() >> node.level; y += node.is_3x3() ? 2 : 1) {
      node.is_3x3() ? convolve_3x3(layer, in, width, scratch, out) : convolve_1x1(layer, in.others[0], width, out[0]);
    }
  };
}

std::string describe(const Node& node) {
  const int side = node.is_3x3() ? 3 : 1;
  return fmt::format("{0}×{0} at 1/{1}, {2} to {3}", side, 1 << node.level,
                     2 * (pairs_read(node, 3) + pairs_read(node, 1)), 2 * node.pairs());
}

}  // namespace

Part peak_part() {
  constexpr int kCost = 512;
  return {.name = "Peak", .cost = kCost, .contender = [](const PlaneFormat& format) -> Work {
            return [=](const Plane& /*scene*/) {
              parallel_for(format.height, [&](int /*y*/) { multiply_add(std::int64_t{kCost} * format.width); });
            };
          }};
}

std::vector<Part> restore_parts() {
  std::vector<Part> parts{
      {.name = "Motion search", .cost = kSearchCost, .contender = motion_search},
      {.name = "Loading, search and merge", .cost = kSearchCost + kMergeCost, .contender = running_mean}};
  for (const auto& [effort, name] : {std::pair(Effort::kFast, "fast"), {Effort::kBest, "best"}}) {
    const Model& model = trained_model(Task::kRestore, effort);
    parts.push_back({.name = fmt::format("**The `{}` network**", name),
                     .cost = model.cost,
                     .contender = [&model](const PlaneFormat& /*format*/) -> Work { return WholeNetwork(model); }});
    const Graph& graph = model.network.graph;
    const std::vector<bool> needed = graph.needed_for({model.restored});
    for (int index = 0; index < std::ssize(needed); ++index) {
      const Node& node = graph.nodes[index];
      if (!needed[index] || node.operation != Operation::kConvolve) continue;
      parts.push_back({.name = describe(node),
                       .cost = model.network.cost(index),
                       .contender = [&node](const PlaneFormat& format) { return convolution(node, format); }});
    }
  }
  return parts;
}

}  // namespace whet::bench
