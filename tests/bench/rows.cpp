#include "bench/rows.h"

#include <fmt/core.h>

#include <cmath>
#include <memory>

#include "backends/start.h"
#include "bench/ffmpeg_peers.h"
#include "bench/opencv_peers.h"
#include "convolve/reshuffle/kernel.h"
#include "filters/chain_runner.h"
#include "filters/registry.h"
#include "metrics/readings.h"
#include "metrics/sharpness.h"

namespace whet::bench {
namespace {

// FFmpeg's general convolution takes whole numbers, and stops at 7x7.
Contender ffmpeg_gaussian_kernel() {
  constexpr int kSize = 7;
  constexpr int kScale = 512;
  Kernel kernel = shaped_kernel(KernelShape::kGaussian, kSize, kSize / 6.0);
  kernel.taps[kernel.taps.size() / 2] -= 2;
  std::string matrix;
  for (const double tap : kernel.taps) matrix += fmt::format("{} ", std::lround(-kScale * tap));
  return ffmpeg_filter(fmt::format("convolution=0m='{}':0rdiv=1/{}", matrix, kScale));
}

Row chain_row(const std::string& chain, const Contender& opencv = {}, const Contender& ffmpeg = {}) {
  return {.name = chain, .whet = whet_chain(chain), .opencv = opencv, .ffmpeg = ffmpeg};
}

// Both get 4:2:0. A chain that enlarges gets a part of the picture, so that its result has the peer's size.
Row colour_row(const std::string& chain, const std::string& ffmpeg, int factor = 1) {
  const auto whet = [=](const PlaneFormat& format) -> Work {
    const Rect part{.width = format.width / factor, .height = format.height / factor};
    Plane chroma({.width = (part.width + 1) / 2, .height = (part.height + 1) / 2});
    chroma.fill(128);
    return [=, runner =
                   std::make_shared<ChainRunner>(parse_chain(chain), start_backends(Backend::kCpu))](const Plane& in) {
      runner->run({.channels = Channels::kYuv,
                   .planes = {in.crop(part), chroma, chroma},
                   .chroma_shift_x = 1,
                   .chroma_shift_y = 1});
    };
  };
  return {.name = chain, .whet = whet, .ffmpeg = ffmpeg_filter(ffmpeg, true)};
}

std::vector<Row> rows_of(std::string_view filter) {
  if (filter == "restore" || filter == "upscale") {
    const std::string name(filter);
    const int factor = filter == "upscale" ? 2 : 1;
    std::vector rows{colour_row(name + "=effort=fast", "cas=0.5", factor),
                     colour_row(name, "nlmeans=s=2:p=5:r=7,unsharp", factor)};
    if (filter != "restore") return rows;
    rows.push_back(rows.back());
    rows.back().moving_share = 0.2;
    return rows;
  }
  if (filter == "um") {
    return {chain_row("um", opencv_unsharp(2), ffmpeg_filter("unsharp=5:5:1")),
            chain_row("um=radius=6", opencv_unsharp(6), ffmpeg_filter("unsharp=13:13:1"))};
  }
  if (filter == "sdg") return {chain_row("sdg", opencv_deviation_gain())};
  if (filter == "sobel") return {chain_row("sobel", opencv_sobel_gain())};
  if (filter == "mfb") return {chain_row("mfb", opencv_band_boost(), ffmpeg_filter("fftfilt=weight_Y=1.1"))};
  if (filter == "reshuffle") {
    return {chain_row("reshuffle=size=7", opencv_gaussian_kernel(7), ffmpeg_gaussian_kernel()),
            chain_row("reshuffle=size=21:levels=8", opencv_gaussian_kernel(21)),
            chain_row("reshuffle=size=7:frames=4")};
  }
  if (filter == "gck")
    return {chain_row("gck=threshold=4", opencv_projections()), chain_row("gck=threshold=4:frames=4")};
  if (filter == "pyramid") return {chain_row("pyramid", opencv_glare())};
  if (filter == "crop") return {{.name = "crop=x=16:y=16", .whet = whet_chain("crop=x=16:y=16"), .threaded = false}};
  if (filter == "scale") return {chain_row("scale=factor=0.5")};
  return {chain_row(std::string(filter))};
}

Work copy(const PlaneFormat& format) {
  return [out = Plane(format)](const Plane& in) mutable { out.copy_from(in); };
}

Work metrics(const PlaneFormat& /*format*/) {
  return [meter = SharpnessMeter()](const Plane& in) mutable { meter.measure(in); };
}

Work readings(const PlaneFormat& /*format*/) {
  return [meter = ReadingsMeter()](const Plane& in) mutable { meter.measure(in); };
}

}  // namespace

std::vector<Row> all_rows() {
  std::vector<Row> rows{{.name = "copy", .whet = copy, .threaded = false}};
  for (const FilterSpec& filter : all_filters()) {
    const std::vector<Row> own = rows_of(filter.name);
    rows.insert(rows.end(), own.begin(), own.end());
  }
  rows.push_back({.name = "metrics", .whet = metrics, .opencv = opencv_metrics()});
  rows.push_back({.name = "readings", .whet = readings});
  return rows;
}

Contender whet_chain(const std::string& chain, Backend backend) {
  return [=](const PlaneFormat& /*format*/) -> Work {
    return [runner = std::make_shared<ChainRunner>(parse_chain(chain), start_backends(backend))](const Plane& in) {
      runner->run(in);
    };
  };
}

}  // namespace whet::bench
