// Mid-frequency boost: lifts one band of the spectrum. It gives crisp texture without the finest noise.
#include <optional>

#include "convolve/band/band_filter.h"
#include "convolve/band/radial_power.h"
#include "core/error.h"
#include "filters/luma_filter.h"
#include "filters/specs.h"
#include "gpu/cuda/cuda_stage.h"
#include "gpu/gl/shader_stage.h"

namespace whet {
namespace {

Band band_of(const Settings& settings) {
  return {.gain = settings.real("gain"),
          .low = settings.real("low"),
          .high = settings.real("high"),
          .order = settings.integer("order")};
}

class MidFrequencyBoost final : public LumaFilter {
 public:
  void prepare(const Settings& settings, const PlaneFormat& format) override {
    band_ = band_of(settings);
    if (!filter_ || filter_->width() != format.width || filter_->height() != format.height) {
      filter_.emplace(format.width, format.height);
    }
  }

  void run(std::span<const Plane> in, Plane& out) override { filter_->run(band_, in.front(), out); }

 private:
  Band band_;
  std::optional<BandFilter> filter_;
};

void check(const Settings& settings) {
  const Band band = band_of(settings);
  if (band.high <= band.low) {
    throw UsageError("mfb: high is {}, but must be above low, which is {}", band.high, band.low);
  }
}

Illustration illustrate(const Settings& settings, const Plane& before, const Plane& after) {
  const BandCurve curve(band_of(settings));
  SpectrumIllustration curves{.before = radial_power(before), .after = radial_power(after)};
  for (int step = 1; step <= kRadialSteps; ++step) {
    const double rho = static_cast<double>(step) / kRadialSteps;
    curves.frequency.push_back(rho);
    curves.response.push_back(curve.at(static_cast<float>(rho * rho)));
  }
  return curves;
}

Parameter band_edge(std::string_view name, std::string_view label, std::string_view help, double initial) {
  return {.name = name,
          .label = label,
          .help = help,
          .unit = "× Nyquist",
          .minimum = 0.02,
          .maximum = 2,
          .initial = initial,
          .logarithmic = true};
}

}  // namespace

FilterSpec mfb_spec() {
  const Band usual;
  return {.name = "mfb",
          .label = "Mid-frequency boost",
          .help = "Lifts a band of the spectrum, and leaves shading and the finest noise alone.",
          .parameters = {gain_parameter(),
                         band_edge("low", "Low edge", "Where the band starts. Lower lifts coarser detail.", usual.low),
                         band_edge("high", "High edge",
                                   "Where the band ends, above its start. Lower spares more noise.", usual.high),
                         {.name = "order",
                          .label = "Steepness",
                          .help = "How steep the band's edges are. Steeper edges ring more.",
                          .kind = ParameterKind::kInteger,
                          .minimum = 1,
                          .maximum = 12,
                          .initial = static_cast<double>(usual.order)}},
          .gentle_start = "gain=0.3",
          .make = make_luma_filter<MidFrequencyBoost>,
          .make_gl = [](const Settings& settings) -> gpu::ShaderStage { return band_of(settings); },
          .make_cuda = [](const Settings& settings) { return gpu::CudaStage{band_of(settings)}; },
          .check = check,
          .illustrate = illustrate};
}

}  // namespace whet
