#include "backends/restore_passes.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <string>

#include "backends/network_shaders.h"
#include "restore/network_ends.h"

namespace whet {

using gpu::PassGraph;
using gpu::Texels;
using gpu::Texture;

bool RestorePasses::still_fit() const {
  return analysis_->model == model_ && analysis_->definition.has_value() == definition_.has_value();
}

void RestorePasses::add_to(PassGraph& graph, std::vector<Texture>& planes) {
  model_ = analysis_->model;
  for (std::size_t i = 0; i < frame_.size(); ++i) {
    const restore::Samples& samples = analysis_->frames.frame().planes.at(i);
    frame_.at(i) = graph.add_input({samples.width(), samples.height(), Texels::kShort});
    mean_.at(i) = graph.add_input(frame_.at(i).shape);
  }
  Planes after = model_ != nullptr ? add_restored(graph) : frame_;
  definition_.reset();
  if (analysis_->definition) after[0] = add_definition(graph, after[0]);
  add_render(graph, after, planes);
}

Texture RestorePasses::add_network(PassGraph& graph) {
  const gpu::TextureShape& luma = mean_[0].shape;
  const auto coarse = [&](restore::Input input) {
    const restore::Node& node = model_->nodes[input];
    return graph.add_input({luma.width >> node.level, (luma.height >> node.level) * node.pairs, Texels::kShort2});
  };
  variance_ = coarse(restore::kVariance);
  steering_ = coarse(restore::kSteering);

  struct Tensor {
    std::string sampler;
    Texture texture;
  };
  std::map<int, Tensor> tensors;
  const std::vector<NetworkPass> passes = network_passes(*model_);
  for (auto pass = passes.begin(); pass != passes.end(); ++pass) {
    if (const restore::Node& node = model_->nodes[pass->node]; pass->draw.first_layer == 0) {
      tensors[pass->node] = {fmt::format("tensor{}", pass->node),
                             graph.add_target({luma.width >> node.level, luma.height >> node.level, Texels::kShort4,
                                               channel_groups(node)})};
    }
    std::vector<PassGraph::Uniform> uniforms{{"mean_y", mean_[0]},    {"mean_u", mean_[1]},   {"mean_v", mean_[2]},
                                             {"frame_y", frame_[0]},  {"frame_u", frame_[1]}, {"frame_v", frame_[2]},
                                             {"variance", variance_}, {"steering", steering_}};
    for (const int read : pass->reads) uniforms.push_back({tensors.at(read).sampler.c_str(), tensors.at(read).texture});
    graph.add_pass(pass->draw, tensors.at(pass->node).texture, uniforms);
    // Later passes may draw over those that are done with.
    for (const int read : pass->reads) {
      const auto reads_it = [&](const NetworkPass& later) { return std::ranges::count(later.reads, read) > 0; };
      if (std::none_of(pass + 1, passes.end(), reads_it)) tensors.erase(read);
    }
  }
  return tensors.at(passes.back().node).texture;
}

RestorePasses::Planes RestorePasses::add_restored(PassGraph& graph) {
  const Texture change = add_network(graph);
  Planes restored{graph.add_pass("restore_luma", mean_[0].shape, {{"mean", mean_[0]}, {"change", change}}).target};
  for (int i = 1; i < analysis_->frame.plane_count(); ++i) {
    const Texture& mean = mean_.at(i);
    restored.at(i) =
        graph.add_pass("restore_chroma", mean.shape, {{"mean", mean}, {"change", change}, {"channel", i - 1}}).target;
  }
  return restored;
}

Texture RestorePasses::add_definition(PassGraph& graph, const Texture& luma) {
  const gpu::TextureShape with_margin{luma.shape.width + 2, luma.shape.height + 2, Texels::kShort4};
  const auto columns = graph.add_pass("definition_columns", with_margin, {{"restored", luma}, {"mean", mean_[0]}});
  const auto pushes = graph.add_pass("definition_pushes", with_margin, {{"columns", columns.target}});
  const auto sum = graph.add_pass("definition_sum", luma.shape, {{"pushes", pushes.target}});
  definition_ = {.pushes = pushes.index, .sum = sum.index};
  return sum.target;
}

void RestorePasses::add_render(PassGraph& graph, const Planes& after, std::vector<Texture>& planes) {
  const Frame& frame = analysis_->frame;
  const bool rgb = frame.channels == Channels::kRgb;
  const std::vector<Texture> in = planes;
  renders_.clear();
  for (int i = 0; i < frame.plane_count(); ++i) {
    const char* const yuv_shader = i == 0 ? "render_luma" : "render_chroma";
    const auto pass = graph.add_pass(
        rgb ? "render_rgb" : yuv_shader, in[i].shape,
        {{"picture", in[i]}, {"shift_x", rgb ? 0 : frame.chroma_shift_x}, {"shift_y", rgb ? 0 : frame.chroma_shift_y}});
    if (rgb) {
      graph.set(pass.index, {{"before_y", frame_[0]}, {"before_u", frame_[1]}, {"before_v", frame_[2]}});
      graph.set(pass.index, {{"after_y", after[0]}, {"after_u", after[1]}, {"after_v", after[2]}});
      graph.set(pass.index, {{"red", in[0]}, {"blue", in[2]}, {"channel", i}});
    } else {
      graph.set(pass.index, {{"before", frame_.at(i)}, {"after", after.at(i)}});
    }
    gpu::describe_samples(graph, pass.index, frame.planes.at(i).format());
    renders_.push_back(pass.index);
    planes[i] = pass.target;
  }
}

void RestorePasses::feed(PassGraph& graph, std::vector<gpu::Upload>& uploads) {
  const restore::Analysis& analysis = *analysis_;
  for (std::size_t i = 0; i < frame_.size(); ++i) {
    const restore::Samples &frame = analysis.frames.frame().planes.at(i), &mean = analysis.frames.mean().planes.at(i);
    uploads.push_back({frame_.at(i), {frame.row(0), frame.stride()}});
    uploads.push_back({mean_.at(i), {mean.row(0), mean.stride()}});
  }
  if (model_ != nullptr) {
    uploads.push_back(coarse_input(restore::kVariance, variance_, variance_lines_));
    uploads.push_back(coarse_input(restore::kSteering, steering_, steering_lines_));
  }
  if (definition_ && analysis.definition) {
    const restore::Definition::Strength& strength = *analysis.definition;
    graph.set(definition_->pushes, {{"gain", static_cast<float>(strength.gain)},
                                    {"overshoot", static_cast<float>(strength.overshoot)},
                                    {"coring", static_cast<float>(strength.coring)}});
    graph.set(definition_->sum, {{"restraint", static_cast<float>(strength.restraint)}});
  }
  for (const int pass : renders_) {
    graph.set(pass, {{"share", static_cast<float>(analysis.share)}, {"fine_noise", analysis.fine_noise}});
  }
}

gpu::Upload RestorePasses::coarse_input(restore::Input input, const Texture& texture,
                                        restore::Grid<std::int32_t>& lines) const {
  const int pairs = model_->nodes[input].pairs;
  lines.resize(texture.shape.width, texture.shape.height, 0);
  for (int y = 0; y < lines.height() / pairs; ++y) {
    restore::read_input(input, analysis_->frames, analysis_->steering, y, lines.width(),
                        {lines.row(y * pairs), lines.stride()});
  }
  return {texture, {lines.row(0), lines.stride()}};
}

}  // namespace whet
