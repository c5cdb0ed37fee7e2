#include "gpu/gl/stage_passes.h"

#include <array>
#include <numbers>

#include "gpu/gl/fft_passes.h"

namespace whet::gpu {
namespace {

// Lines of `length` samples, four to a texel.
TextureShape lines_shape(int length, int lines) { return {length, (lines + 3) / 4, Texels::kFloat4}; }

}  // namespace

TextureShape picture_shape(const PlaneFormat& format) {
  return {format.width, format.height, format.depth > 8 ? Texels::kUnorm16 : Texels::kUnorm8};
}

void describe_samples(PassGraph& graph, int pass, const PlaneFormat& format) {
  graph.set(pass, {{"texel_codes", format.depth > 8 ? 65535.0F : 255.0F},
                   {"white", static_cast<float>(format.max_value())},
                   {"level", static_cast<float>(format.scale())}});
}

StagePasses add_stage(PassGraph& graph, const PlaneFormat& format, const SpatialSettings& settings, Texture& picture) {
  constexpr std::array kShaders{"um", "sdg", "sobel"};  // in the order of DetailWeight
  const bool spread = settings.weight == DetailWeight::kDeviation;
  const auto rows =
      graph.add_pass(spread ? "row_moments" : "row_sums",
                     {format.width, format.height, spread ? Texels::kFloat2 : Texels::kFloat}, {{"picture", picture}});
  const auto result = graph.add_pass(kShaders.at(static_cast<std::size_t>(settings.weight)), picture.shape,
                                     {{"picture", picture}, {"rows", rows.target}});
  for (const int pass : {rows.index, result.index}) describe_samples(graph, pass, format);
  picture = result.target;
  return {.first = rows.index, .last = result.index};
}

void set_stage(PassGraph& graph, StagePasses passes, const SpatialSettings& settings) {
  graph.set(passes.first, {{"radius", settings.radius}});
  graph.set(passes.last, {{"radius", settings.radius},
                          {"gain", static_cast<float>(settings.gain)},
                          {"threshold", static_cast<float>(settings.threshold)},
                          {"overshoot", static_cast<float>(settings.overshoot)}});
}

// band.h has the mathematics.
StagePasses add_stage(PassGraph& graph, const PlaneFormat& format, const Band& /*band*/, Texture& picture) {
  const TextureShape rows = lines_shape(format.width, format.height);
  const TextureShape columns = lines_shape(format.height, format.width);
  const Texture across = add_rotations(graph, format.width, -std::numbers::pi / 2 / format.width);
  const Texture down = add_rotations(graph, format.height, -std::numbers::pi / 2 / format.height);

  Texture lines = graph.add_pass("mfb_fold", rows, {{"picture", picture}}).target;
  lines = add_fft(graph, std::move(lines), Direction::kForward);
  lines = graph.add_pass("mfb_to_columns", columns, {{"rows", lines}, {"twiddles", across}, {"height", format.height}})
              .target;
  lines = add_fft(graph, std::move(lines), Direction::kForward);
  auto weigh = graph.add_pass("mfb_weigh", columns, {{"columns", lines}, {"twiddles", down}, {"width", format.width}});
  lines = std::move(weigh.target);
  lines = add_fft(graph, std::move(lines), Direction::kBackward);
  lines = graph.add_pass("mfb_to_rows", rows, {{"columns", lines}, {"twiddles", across}}).target;
  lines = add_fft(graph, std::move(lines), Direction::kBackward);
  const auto result = graph.add_pass("mfb_unfold", picture.shape, {{"rows", lines}});
  describe_samples(graph, result.index, format);
  picture = result.target;
  return {.first = weigh.index, .last = weigh.index};
}

void set_stage(PassGraph& graph, StagePasses passes, const Band& band) {
  const BandCurve curve(band);
  graph.set(passes.first, {{"gain", curve.gain},
                           {"inverse_centre", curve.inverse_centre},
                           {"skirt", curve.skirt},
                           {"plateau", curve.plateau},
                           {"least_ratio", curve.least_ratio},
                           {"order", curve.order}});
}

}  // namespace whet::gpu
