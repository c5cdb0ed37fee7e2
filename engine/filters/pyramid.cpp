// Lifts haze and veiling glare, with a kernel as large as the picture.
#include "convolve/pyramid/pyramid.h"

#include <fmt/core.h>

#include <cmath>

#include "filters/luma_filter.h"
#include "filters/specs.h"

namespace whet {
namespace {

class PyramidFilter : public LumaFilter {
 public:
  void prepare(const Settings& settings, const PlaneFormat& format) override {
    const auto gain = static_cast<float>(settings.real("gain"));
    terms_ = settings.text("mode") == "apply" ? PyramidTerms() : PyramidTerms{.picture = 1 + gain, .blurred = -gain};
    pyramid_.prepare({.spread = settings.real("spread"),
                      .tolerance = settings.real("tolerance"),
                      .order = settings.integer("order") == 1 ? PyramidOrder::kFirst : PyramidOrder::kSecond,
                      .factor = settings.text("factor") == "on"},
                     format.width, format.height);
  }

  void run(std::span<const Plane> in, Plane& out) override { pyramid_.run(in.front(), terms_, out); }

  std::string summary() const override {
    std::string radii;
    std::string terms;
    for (const PyramidLevel& level : pyramid_.levels()) {
      if (std::isfinite(level.r0)) radii += fmt::format("{}{:.0f}", radii.empty() ? "; r0 " : ", ", level.r0);
      terms += fmt::format("{}{}", terms.empty() ? "" : ", ", level.kernel.across.size());
    }
    const std::size_t count = pyramid_.levels().size();
    return fmt::format("{} level{}{}{}; separable terms {}", count, count == 1 ? "" : "s", radii,
                       radii.empty() ? "" : " pixels", terms);
  }

 private:
  Pyramid pyramid_;
  PyramidTerms terms_;
};

}  // namespace

FilterSpec pyramid_spec() {
  const PyramidOptions defaults;
  return {.name = "pyramid",
          .label = "Haze and glare",
          .help = "Lifts haze and veiling glare with a kernel as large as the picture, by a pyramid of filters.",
          .parameters = {gain_parameter(),
                         {.name = "spread",
                          .label = "Spread",
                          .help = "How far the glare reaches. Its kernel falls to about a third at this distance.",
                          .unit = "pixels",
                          .minimum = 2,
                          .maximum = 500,
                          .initial = defaults.spread,
                          .logarithmic = true},
                         {.name = "mode",
                          .label = "Mode",
                          .help = "Take the glare away, or give the glare itself.",
                          .kind = ParameterKind::kChoice,
                          .choices = {"sharpen", "apply"},
                          .initial = "sharpen"},
                         {.name = "tolerance",
                          .label = "Tolerance",
                          .help = "The relative error allowed in the glare. More is faster.",
                          .minimum = 0.0005,
                          .maximum = 0.1,
                          .initial = defaults.tolerance,
                          .logarithmic = true,
                          .advanced = true},
                         {.name = "order",
                          .label = "Order",
                          .help = "1 keeps each cell's sum. 2 keeps its moments too, and so needs smaller kernels.",
                          .kind = ParameterKind::kInteger,
                          .minimum = 1,
                          .maximum = 2,
                          .initial = 2.0,
                          .advanced = true},
                         {.name = "factor",
                          .label = "Factorise",
                          .help = "Applies each level's kernel as a few separable filters, which is faster.",
                          .kind = ParameterKind::kChoice,
                          .choices = {"on", "off"},
                          .initial = "on",
                          .advanced = true}},
          .gentle_start = "gain=0.3",
          .make = make_luma_filter<PyramidFilter>};
}

}  // namespace whet
