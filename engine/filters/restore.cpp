// Deblurs and denoises with a trained network. docs/contributors/restore.md has the method.
#include <fmt/core.h>

#include "core/steady_time.h"
#include "filters/specs.h"
#include "restore/pacer.h"
#include "restore/restorer.h"

namespace whet {
namespace {

using restore::Effort;
using restore::trained_model;

class Restore final : public Filter {
 public:
  void prepare(const Settings& settings, const FrameFormat& /*format*/) override {
    controls_ = {.gain = settings.real("gain"),
                 .definition = settings.real("definition"),
                 .assumed = {.blur = settings.real_if_set("blur"), .noise = settings.real_if_set("noise")}};
    restorer_.frames().limit_noise(controls_.assumed.noise);
    automatic_ = settings.text("effort") == "auto";
    chosen_ = settings.text("effort") == "fast" ? Effort::kFast : Effort::kBest;
  }

  Frame run(const Frame& frame, const RunContext& context) override {
    const double began = steady_seconds();
    // A gap needs no care: the mean forgets whatever no longer fits.
    context.step == Step::kSame ? restorer_.frames().replace_newest(frame) : restorer_.frames().add(frame);
    if (context.warm_up) return {};

    const bool paced = automatic_ && context.seconds_available && controls_.gain > 0;
    const bool no_time = paced && *context.seconds_available <= 0;
    const Effort effort = no_time ? Effort::kFast : paced ? pacer_.effort() : chosen_;
    const restore::Model& model = trained_model(effort);
    stepped_down_ = paced && effort == Effort::kFast;
    Frame restored = restorer_.restore(frame, model, controls_, context.hand_over);
    if (paced) {
      const double taken = steady_seconds() - began;
      // Reading, mixing and rendering rows takes about as long as this many multiplications a pixel.
      constexpr double kFixedCost = 220;
      const double dearer = (trained_model(Effort::kBest).cost - model.cost) / (model.cost + kFixedCost);
      pacer_.record(taken + dearer * restorer_.network_seconds(), *context.seconds_available);
    }
    return restored;
  }

  void reset() override { restorer_.frames().reset(); }

  std::string summary() const override {
    return fmt::format("measured blur {:.1f} px, noise {:.1f}{}", restorer_.estimate().blur, restorer_.estimate().noise,
                       stepped_down_ ? "; stepped down to fast, to keep up" : "");
  }

 private:
  restore::Controls controls_;
  Effort chosen_ = Effort::kBest;
  bool automatic_ = true;
  bool stepped_down_ = false;
  restore::Restorer restorer_;
  restore::Pacer pacer_;
};

}  // namespace

FilterSpec restore_spec() {
  return {
      .name = "restore",
      .label = "Restore",
      .help = "Deblurs and denoises brightness and colour with a trained network, helped by earlier frames.",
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
                      .initial = Automatic{}},
                     {.name = "definition",
                      .label = "Definition",
                      .help = "Steepens the edges that are still soft, beyond the true picture but without halos.",
                      .maximum = 3,
                      .initial = 0.0},
                     {.name = "effort",
                      .label = "Effort",
                      .help =
                          "Which network runs. auto is the best, or fast while that cannot keep up with live video.",
                      .kind = ParameterKind::kChoice,
                      .choices = {"auto", "fast", "best"},
                      .initial = std::string("auto")}},
      .reads = Reads::kColour,
      .history = [](const Settings&) { return History{.warm_up = restore::Restorer::kMemory}; },
      .make = []() -> std::unique_ptr<Filter> { return std::make_unique<Restore>(); },
      .hands_over = true};
}

}  // namespace whet
