// Measures blur and noise, and undoes what can be undone. docs/filters/restore.md has the method.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "filters/specs.h"
#include "restore/bars.h"
#include "restore/estimator.h"
#include "restore/renderer.h"
#include "restore/survey.h"

namespace whet {
namespace {

std::string describe_blur(const restore::Damage& damage) {
  constexpr std::array kDirections{"horizontal", "diagonal", "vertical", "diagonal"};
  const auto [least, most] = std::ranges::minmax_element(damage.blur);
  if (*most < 1.5F * *least + 0.2F) return fmt::format("blur {:.1f} px", damage.mean_blur());
  return fmt::format("blur {:.1f} px, mostly {}", *most, kDirections.at(most - damage.blur.begin()));
}

class Restore final : public Filter {
 public:
  void prepare(const Settings& settings, const FrameFormat& /*format*/) override {
    controls_ = {.gain = static_cast<float>(settings.real("gain")),
                 .blur = settings.real_if_set("blur"),
                 .noise = settings.real_if_set("noise")};
  }

  Frame run(const Frame& frame, const RunContext& /*context*/) override {
    const Plane& in = frame.planes[0];
    Frame result = frame;
    Plane& out = result.planes[0] = Plane(in.format());
    const Rect picture = restore::inside_bars(in);
    estimator_.observe(survey_.run(in, picture));
    const restore::Recipe recipe = estimator_.recipe(controls_);
    left_alone_ = recipe.gain == 0 || picture.width == 0;
    if (left_alone_ || picture != Rect{.width = in.width(), .height = in.height()}) out.copy_from(in);
    if (!left_alone_) renderer_.run(recipe, in, picture, out);
    return result;
  }

  void reset() override { estimator_.reset(); }

  std::string summary() const override {
    const restore::Damage& damage = estimator_.measured();
    return fmt::format("measured {}, noise {:.1f}{}", describe_blur(damage), damage.noise,
                       left_alone_ ? "; left as it is" : "");
  }

 private:
  restore::Controls controls_;
  restore::Survey survey_;
  restore::Estimator estimator_;
  restore::Renderer renderer_;
  bool left_alone_ = false;
};

}  // namespace

FilterSpec restore_spec() {
  return {.name = "restore",
          .label = "Restore",
          .help = "Measures blur and noise, undoes what can be undone, and leaves a sharp picture alone.",
          .parameters = {gain_parameter(),
                         {.name = "blur",
                          .label = "Blur",
                          .help = "The blur to undo, as the standard deviation of a Gaussian. Measured unless set.",
                          .unit = "pixels",
                          .maximum = 3,
                          .initial = Automatic{}},
                         {.name = "noise",
                          .label = "Noise",
                          .help = "The standard deviation of the noise to remove. Measured unless set.",
                          .unit = "levels",
                          .maximum = 25,
                          .initial = Automatic{}}},
          .make = []() -> std::unique_ptr<Filter> { return std::make_unique<Restore>(); }};
}

}  // namespace whet
