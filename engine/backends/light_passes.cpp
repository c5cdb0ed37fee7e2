#include "backends/light_passes.h"

#include <algorithm>

namespace whet {

void LightPasses::add_to(gpu::PassGraph& graph, std::vector<gpu::Texture>& planes) {
  numbers_texture_ = graph.add_input({static_cast<int>(numbers_.size()), 1, gpu::Texels::kFloat4});
  shade_texture_ = graph.add_input({light::kGridSide, light::kGridSide, gpu::Texels::kFloat2});
  const std::vector<gpu::Texture> in = planes;
  const bool yuv = frame_->channels == Channels::kYuv;
  const bool grey = frame_->channels == Channels::kGrey;
  passes_.clear();
  for (int i = 0; i < frame_->plane_count(); ++i) {
    const PlaneFormat result{.width = in[i].shape.width, .height = in[i].shape.height, .depth = plan_->depth};
    const auto pass = graph.add_pass("light", gpu::picture_shape(result),
                                     {{"picture", in[0]},
                                      {"second", in[grey ? 0 : 1]},
                                      {"third", in[grey ? 0 : 2]},
                                      {"numbers", numbers_texture_},
                                      {"shade", shade_texture_},
                                      {"plane", i},
                                      {"shift_x", yuv ? frame_->chroma_shift_x : 0},
                                      {"shift_y", yuv ? frame_->chroma_shift_y : 0},
                                      {"knee", light::kKnee},
                                      {"toe", light::kToe},
                                      {"highlight", light::kHighlight},
                                      {"input_codes", frame_->depth() > 8 ? 65535.0F : 255.0F}});
    gpu::describe_samples(graph, pass.index, result);
    passes_.push_back(pass.index);
    planes[i] = pass.target;
  }
}

void LightPasses::feed(gpu::PassGraph& graph, std::vector<gpu::Upload>& uploads) {
  std::ranges::copy(plan_->to_codes, std::ranges::copy(plan_->to_rgb, numbers_.begin()).out);
  numbers_.back() = {plan_->balance[0], plan_->balance[1], plan_->balance[2], plan_->gain};
  uploads.push_back({numbers_texture_, {numbers_.data(), std::ssize(numbers_)}});
  uploads.push_back({shade_texture_, {plan_->shade.data(), light::kGridSide}});
  for (const int pass : passes_) graph.set(pass, {{"dither", plan_->dither}});
}

}  // namespace whet
