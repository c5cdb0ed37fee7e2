#include "filters/spatial_filter.h"

#include "filters/luma_filter.h"

namespace whet {
namespace {

class SpatialFilter final : public LumaFilter {
 public:
  explicit SpatialFilter(DetailWeight weight) : settings_{.weight = weight} {}

  void prepare(const Settings& settings, const PlaneFormat& /*format*/) override {
    settings_ = spatial_settings(settings_.weight, settings);
  }

  void run(std::span<const Plane> in, Plane& out) override { sharpener_.run(settings_, in.front(), out); }

 private:
  SpatialSettings settings_;
  SpatialSharpener sharpener_;
};

}  // namespace

std::vector<Parameter> spatial_parameters(int default_radius) {
  return {gain_parameter(),
          {.name = "radius",
           .label = "Radius",
           .help = "How far the local mean reaches. Small values bring out fine detail, and large ones contrast.",
           .unit = "pixels",
           .kind = ParameterKind::kInteger,
           .minimum = 1,
           .maximum = kMaxSpatialRadius,
           .initial = static_cast<double>(default_radius),
           .logarithmic = true},
          {.name = "threshold",
           .label = "Threshold",
           .help = "Detail fainter than this is not amplified, which keeps noise down.",
           .unit = "levels",
           .maximum = 64,
           .initial = 0.0},
          {.name = "overshoot",
           .label = "Halo limit",
           .help = "How far a pixel may pass its brightest or darkest neighbour. 255 is no limit.",
           .unit = "levels",
           .maximum = kUnlimitedOvershoot,
           .initial = kUnlimitedOvershoot}};
}

SpatialSettings spatial_settings(DetailWeight weight, const Settings& settings) {
  return {.weight = weight,
          .radius = settings.integer("radius"),
          .gain = settings.real("gain"),
          .threshold = settings.real("threshold"),
          .overshoot = settings.real("overshoot")};
}

std::unique_ptr<Filter> make_spatial_filter(DetailWeight weight) {
  return as_filter(std::make_unique<SpatialFilter>(weight));
}

}  // namespace whet
