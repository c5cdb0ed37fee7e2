#include "gpu/gl/shader_chain.h"

#include <algorithm>

namespace whet::gpu {
namespace {

bool same_filter(const ShaderStage& a, const ShaderStage& b) {
  if (a.index() != b.index()) return false;
  const auto* spatial = std::get_if<SpatialSettings>(&a);
  return spatial == nullptr || spatial->weight == std::get<SpatialSettings>(b).weight;
}

std::ptrdiff_t stride_in_samples(const Plane& plane) { return plane.stride() / plane.format().sample_bytes(); }

}  // namespace

PendingFrame ShaderChain::start(std::span<const ShaderStage> stages, const Frame& in, ColourPasses* first) {
  try {
    const bool same_start =
        first == built_after_ && (first == nullptr || (first->still_fit() && first->result_depth(in) == result_depth_));
    if (!graph_ || !same_start || format_ != format_of(in) || !std::ranges::equal(stages, built_for_, same_filter)) {
      build(stages, in, first);
    }
    for (std::size_t i = 0; i < stages.size(); ++i) {
      std::visit([&](const auto& settings) { set_stage(*graph_, passes_[i], settings); }, stages[i]);
    }
    return send(in, first);
  } catch (...) {
    graph_.reset();
    throw;
  }
}

PendingFrame ShaderChain::send(const Frame& in, ColourPasses* first) {
  Frame frame = in;
  std::vector<Upload> uploads;
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    Plane& plane = frame.planes.at(i);
    // OpenGL cannot read rows from the bottom up.
    if (plane.stride() < 0) plane = plane.clone();
    uploads.push_back({inputs_[i], {plane.row<std::byte>(0), stride_in_samples(plane)}});
  }
  if (first != nullptr) first->feed(*graph_, uploads);
  return PendingFrame([frame, depth = result_depth_, graph = graph_, read_backs = graph_->start(uploads, outputs_)] {
    Frame out = frame;
    for (std::size_t i = 0; i < read_backs.size(); ++i) {
      const Plane& sent = frame.planes.at(i);
      Plane& plane = out.planes.at(i) = Plane({.width = sent.width(), .height = sent.height(), .depth = depth});
      graph->finish(read_backs[i], {plane.row<std::byte>(0), stride_in_samples(plane)});
    }
    return out;
  });
}

void ShaderChain::build(std::span<const ShaderStage> stages, const Frame& in, ColourPasses* first) {
  graph_ = std::make_shared<PassGraph>(*device_);
  built_for_.assign(stages.begin(), stages.end());
  built_after_ = first;
  format_ = format_of(in);
  result_depth_ = first != nullptr ? first->result_depth(in) : in.depth();
  const PlaneFormat luma{.width = in.width(), .height = in.height(), .depth = result_depth_};
  passes_.clear();
  inputs_.clear();
  for (int i = 0; i < (first != nullptr ? in.plane_count() : 1); ++i) {
    inputs_.push_back(graph_->add_input(picture_shape(in.planes.at(i).format())));
  }
  outputs_ = inputs_;
  if (first != nullptr) first->add_to(*graph_, outputs_);
  for (const ShaderStage& stage : stages) {
    passes_.push_back(
        std::visit([&](const auto& settings) { return add_stage(*graph_, luma, settings, outputs_[0]); }, stage));
  }
  ++graphs_built_;
}

}  // namespace whet::gpu
