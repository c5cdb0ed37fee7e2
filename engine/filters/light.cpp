// Mends exposure, backlight and a colour cast. docs/contributors/light.md has the method.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "filters/specs.h"
#include "light/relighter.h"
#include "light/steadier.h"

namespace whet {
namespace {

using light::Correction;

// Five stops stretch a level to five, which four more bits cover.
constexpr int kWantedDepth = 12;

// What is left empty is measured.
struct Controls {
  float share = 1;
  std::optional<float> exposure, shadows, warmth, tint;

  bool needs_meter() const { return !exposure || shadows != 0 || !warmth || !tint; }
};

Controls controls_of(const Settings& settings) {
  return {.share = static_cast<float>(std::min(settings.real("gain"), 1.0)),
          .exposure = settings.real_if_set("exposure"),
          .shadows = settings.real_if_set("shadows"),
          .warmth = settings.real_if_set("warmth"),
          .tint = settings.real_if_set("tint")};
}

Correction correction_for(const Controls& controls, const light::Metering& measured) {
  Correction correction{.exposure = controls.exposure.value_or(measured.needed.exposure),
                        .warmth = controls.warmth.value_or(measured.needed.warmth),
                        .tint = controls.tint.value_or(measured.needed.tint),
                        .shade = measured.needed.shade};
  if (controls.shadows) {
    light::Grid<float> luma{};
    std::ranges::transform(measured.colours, luma.begin(), light::luma_of);
    correction.shade = light::shade_by_hand(*controls.shadows, luma, correction.exposure);
  }
  return correction;
}

class Light final : public Filter {
 public:
  void prepare(const Settings& settings, const FrameFormat& format) override {
    controls_ = controls_of(settings);
    hdr_ = format.colour.is_hdr();
    if (!controls_.needs_meter()) reset();
  }

  Frame run(const Frame& frame, const RunContext& context) override {
    const bool meters = controls_.needs_meter() && !hdr_;
    if (meters) {
      if (context.step == Step::kSame) steadier_.forget_newest();
      steadier_.add(meter_.measure(frame), frame.seconds());
    }
    if (context.warm_up) return {};
    whole_ = hdr_ ? Correction() : correction_for(controls_, meters ? steadier_.steady() : light::Metering());
    const Correction applied = light::scaled(whole_, controls_.share);
    const light::Relighting plan = light::plan_relighting(applied, frame, context.depth);
    if (context.hand_over) {
      context.hand_over({.frame = frame, .findings = &plan});
      return {};
    }
    return applied == Correction() ? frame : relighter_.run(frame, plan);
  }

  void reset() override { steadier_.reset(); }

  // As parameters, so that they can be copied to where nothing may drift.
  std::string summary() const override {
    const auto rounded = [](float value) { return std::round(100.0 * value) / 100 + 0.0; };
    return fmt::format("exposure={}:shadows={}:warmth={}:tint={}", rounded(whole_.exposure),
                       rounded(controls_.shadows.value_or(light::shadows_of(whole_.shade))), rounded(whole_.warmth),
                       rounded(whole_.tint));
  }

  std::string warning() const override {
    return hdr_ ? "light: HDR video passes unchanged; convert it to SDR to mend its light" : "";
  }

 private:
  Controls controls_;
  bool hdr_ = false;
  Correction whole_;  // before the gain takes its share
  light::Meter meter_;
  light::Steadier steadier_;
  light::Relighter relighter_;
};

Parameter measured_parameter(std::string_view name, std::string_view label, std::string_view help, double minimum,
                             double maximum, std::string_view unit = {}) {
  return {.name = name,
          .label = label,
          .help = help,
          .unit = unit,
          .minimum = minimum,
          .maximum = maximum,
          .initial = Automatic{}};
}

std::vector<Parameter> parameters() {
  Parameter gain = gain_parameter();
  gain.help = "The share of the whole correction. Above 1 it acts as 1, so that more strength never overexposes.";
  return {gain,
          measured_parameter("exposure", "Exposure", "Brightens or darkens everything. Measured unless set.", -3, 5,
                             "stops"),
          measured_parameter("shadows", "Shadows",
                             "Lifts large dark areas, such as a subject against a window. Measured unless set.", 0, 1),
          measured_parameter("warmth", "Warmth", "Makes the picture bluer or yellower. Measured unless set.", -1, 1),
          measured_parameter("tint", "Tint", "Makes the picture greener or more magenta. Measured unless set.", -1, 1)};
}

History history(const Settings& settings) {
  return {.warm_up = controls_of(settings).needs_meter() ? light::Steadier::kMemory : 0};
}

}  // namespace

FilterSpec light_spec() {
  return {.name = "light",
          .label = "Light and colour",
          .help = "Mends a dim, tinted or backlit picture, and leaves a well-lit one alone. It goes after restore.",
          .parameters = parameters(),
          .reads = Reads::kColour,
          .wanted_depth = kWantedDepth,
          .measures_whole_picture = true,
          .history = history,
          .make = []() -> std::unique_ptr<Filter> { return std::make_unique<Light>(); },
          .hands_over = true};
}

}  // namespace whet
