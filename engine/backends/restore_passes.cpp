#include "backends/restore_passes.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <string>

#include "backends/network_shaders.h"

namespace whet {

using gpu::PassGraph;
using gpu::Texels;
using gpu::Texture;

namespace {

constexpr int kFrameLessMean = static_cast<int>(restore::Input::kFrameLessMean);

// The nodes of the blend that the network has to compute.
std::vector<int> outputs_of(const restore::Blend& blend) {
  std::vector<int> outputs = blend.nodes;
  std::erase(outputs, kFrameLessMean);
  return outputs;
}

float weight_of(const restore::Blend& blend, int node) {
  const auto found = std::ranges::find(blend.nodes, node);
  return found == blend.nodes.end() ? 0 : static_cast<float>(blend.weights[found - blend.nodes.begin()]);
}

const restore::InputShape& shape_of(restore::Input input) {
  return restore::kInputShapes.at(static_cast<std::size_t>(input));
}

}  // namespace

bool RestorePasses::still_fit() const {
  return analysis_->model == model_ && outputs_of(analysis_->blend) == outputs_ &&
         analysis_->definition.has_value() == definition_.has_value();
}

void RestorePasses::add_to(PassGraph& graph, std::vector<Texture>& planes) {
  model_ = analysis_->model;
  outputs_ = outputs_of(analysis_->blend);
  for (std::size_t i = 0; i < frame_.size(); ++i) {
    const temporal::Samples& samples = analysis_->frames.frame().planes.at(i);
    frame_.at(i) = graph.add_input({samples.width(), samples.height(), Texels::kShort});
    mean_.at(i) = graph.add_input(frame_.at(i).shape);
  }
  Planes after = model_ != nullptr ? add_restored(graph) : frame_;
  definition_.reset();
  if (analysis_->definition) after[0] = add_definition(graph, after[0]);
  add_render(graph, after, planes);
}

std::array<Texture, 2> RestorePasses::add_network(PassGraph& graph) {
  const gpu::TextureShape& luma = mean_[0].shape;
  std::vector<PassGraph::Uniform> inputs{{"mean_y", mean_[0]},   {"mean_u", mean_[1]},   {"mean_v", mean_[2]},
                                         {"frame_y", frame_[0]}, {"frame_u", frame_[1]}, {"frame_v", frame_[2]}};
  for (CoarseInput& coarse : coarse_) {
    const auto& [name, level, channels] = shape_of(coarse.input);
    coarse.texture = graph.add_input({luma.width >> level, (luma.height >> level) * channels / 2, Texels::kShort2});
    inputs.push_back({name, coarse.texture});
  }

  struct Tensor {
    std::string sampler;
    Texture texture;
  };
  std::map<int, Tensor> tensors;
  const network::Graph& network = model_->network.graph;
  const std::vector<NetworkPass> passes = network_passes(network, outputs_, graph.most_constant_bytes());
  for (auto pass = passes.begin(); pass != passes.end(); ++pass) {
    if (const network::Node& node = network.nodes[pass->node]; pass->draw.first_layer == 0) {
      tensors[pass->node] = {fmt::format("tensor{}", pass->node),
                             graph.add_target({luma.width >> node.level, luma.height >> node.level, Texels::kShort4,
                                               channel_groups(node)})};
    }
    std::vector<PassGraph::Uniform> uniforms = inputs;
    for (const int read : pass->reads) uniforms.push_back({tensors.at(read).sampler.c_str(), tensors.at(read).texture});
    graph.add_pass(pass->draw, tensors.at(pass->node).texture, uniforms);
    // Later passes may draw over those that are done with.
    for (const int read : pass->reads) {
      const auto reads_it = [&](const NetworkPass& later) { return std::ranges::count(later.reads, read) > 0; };
      if (std::none_of(pass + 1, passes.end(), reads_it)) tensors.erase(read);
    }
  }
  return {tensors.at(outputs_.front()).texture, tensors.at(outputs_.back()).texture};
}

RestorePasses::Planes RestorePasses::add_restored(PassGraph& graph) {
  const auto [restored, denoised] = add_network(graph);
  Planes after;
  blends_.clear();
  for (int i = 0; i < analysis_->frame.plane_count(); ++i) {
    const auto pass = graph.add_pass(
        "restore_plane", mean_.at(i).shape,
        {{"mean", mean_.at(i)}, {"frame", frame_.at(i)}, {"restored", restored}, {"denoised", denoised}, {"plane", i}});
    after.at(i) = pass.target;
    blends_.push_back(pass.index);
  }
  return after;
}

Texture RestorePasses::add_definition(PassGraph& graph, const Texture& luma) {
  const auto columns = graph.add_pass("definition_columns", luma.shape, {{"restored", luma}});
  const auto defined = graph.add_pass("definition", luma.shape, {{"restored", luma}, {"columns", columns.target}});
  definition_ = defined.index;
  return defined.target;
}

void RestorePasses::add_render(PassGraph& graph, const Planes& after, std::vector<Texture>& planes) {
  const Frame& frame = analysis_->frame;
  const bool rgb = frame.channels == Channels::kRgb;
  const std::vector<Texture> in = planes;
  renders_.clear();
  for (int i = 0; i < frame.plane_count(); ++i) {
    const char* const yuv_shader = i == 0 ? "render_luma" : "render_chroma";
    PlaneFormat result = frame.planes.at(i).format();
    result.depth = analysis_->depth;
    const auto pass = graph.add_pass(
        rgb ? "render_rgb" : yuv_shader, gpu::picture_shape(result),
        {{"picture", in[i]}, {"shift_x", rgb ? 0 : frame.chroma_shift_x}, {"shift_y", rgb ? 0 : frame.chroma_shift_y}});
    if (rgb) {
      graph.set(pass.index, {{"before_y", frame_[0]}, {"before_u", frame_[1]}, {"before_v", frame_[2]}});
      graph.set(pass.index, {{"after_y", after[0]}, {"after_u", after[1]}, {"after_v", after[2]}});
      graph.set(pass.index, {{"red", in[0]}, {"blue", in[2]}, {"channel", i}});
    } else {
      graph.set(pass.index, {{"before", frame_.at(i)}, {"after", after.at(i)}});
    }
    gpu::describe_samples(graph, pass.index, frame.planes.at(i).format());
    graph.set(pass.index,
              {{"gained_bits", result.depth - frame.depth()}, {"result_codes", result.depth > 8 ? 65535.0F : 255.0F}});
    renders_.push_back(pass.index);
    planes[i] = pass.target;
  }
}

void RestorePasses::feed(PassGraph& graph, std::vector<gpu::Upload>& uploads) {
  const restore::Analysis& analysis = *analysis_;
  for (std::size_t i = 0; i < frame_.size(); ++i) {
    const temporal::Samples &frame = analysis.frames.frame().planes.at(i), &mean = analysis.mean.planes.at(i);
    uploads.push_back({frame_.at(i), {frame.row(0), frame.stride()}});
    uploads.push_back({mean_.at(i), {mean.row(0), mean.stride()}});
  }
  if (model_ != nullptr) {
    for (CoarseInput& coarse : coarse_) uploads.push_back(upload_of(coarse));
    for (const int pass : blends_) {
      graph.set(pass, {{"restored_weight", weight_of(analysis.blend, model_->restored)},
                       {"denoised_weight", weight_of(analysis.blend, model_->denoised)},
                       {"frame_weight", weight_of(analysis.blend, kFrameLessMean)}});
    }
  }
  if (definition_ && analysis.definition) {
    graph.set(*definition_,
              {{"on_slopes", analysis.definition->on_slopes}, {"everywhere", analysis.definition->everywhere}});
  }
  for (const int pass : renders_) {
    graph.set(pass, {{"share", static_cast<float>(analysis.share)}, {"fine_noise", analysis.fine_noise}});
  }
}

gpu::Upload RestorePasses::upload_of(CoarseInput& coarse) const {
  auto& [input, texture, lines] = coarse;
  const int pairs = shape_of(input).channels / 2;
  lines.resize(texture.shape.width, texture.shape.height, 0);
  for (int y = 0; y < lines.height() / pairs; ++y) {
    restore::read_input(input, analysis_->frames, analysis_->mean, analysis_->conditioning, y, {0, lines.width()},
                        {lines.row(y * pairs), lines.stride()});
  }
  return {texture, {lines.row(0), lines.stride()}};
}

}  // namespace whet
