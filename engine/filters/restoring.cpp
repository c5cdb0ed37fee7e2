#include "filters/restoring.h"

#include <fmt/core.h>

#include "core/steady_time.h"

namespace whet {

using restore::Effort;
using restore::trained_model;

Parameter deblur_parameter() {
  return {.name = "deblur",
          .label = "Deblur",
          .help = "Scales the sharpening alone. At 0 the picture is clean, and as soft as it was.",
          .maximum = 2,
          .initial = 1.0};
}

Parameter denoise_parameter() {
  return {.name = "denoise",
          .label = "Denoise",
          .help = "The share of the noise that goes. At 0 the grain stays as it was.",
          .maximum = 1,
          .initial = 1.0};
}

Parameter effort_parameter() {
  return {.name = "effort",
          .label = "Effort",
          .help = "Which network runs. auto is the best, or fast while that cannot keep up with live video.",
          .kind = ParameterKind::kChoice,
          .choices = {"auto", "fast", "best"},
          .initial = std::string("auto")};
}

History restoring_history(const Settings& /*settings*/) { return {.warm_up = restore::Restorer::kMemory}; }

void Restoring::prepare(const Settings& settings, const restore::Controls& controls) {
  controls_ = controls;
  controls_.gain = settings.real("gain");
  controls_.deblur = settings.real("deblur");
  controls_.denoise = settings.real("denoise");
  task_ = controls.enlargement.enlarges() ? restore::Task::kUpscale : restore::Task::kRestore;
  const std::string_view effort = settings.text("effort");
  restorer_.frames().limit_noise(controls_.assumed.noise);
  automatic_ = effort == "auto";
  chosen_ = effort == "fast" ? Effort::kFast : Effort::kBest;
}

Frame Restoring::run(const Frame& frame, const RunContext& context, double began, const Finish& finish) {
  // A gap needs no care: the mean forgets whatever no longer fits.
  context.step == Step::kSame ? restorer_.frames().replace_newest(frame) : restorer_.frames().add(frame);
  if (context.warm_up) return {};

  const bool paced = automatic_ && context.seconds_available && controls_.gain > 0;
  const bool no_time = paced && *context.seconds_available <= 0;
  const Effort effort = no_time ? Effort::kFast : paced ? pacer_.effort() : chosen_;
  const restore::Model& model = trained_model(task_, effort);
  stepped_down_ = paced && effort == Effort::kFast;
  std::function<void(const restore::Analysis&)> hand_over;
  if (context.hand_over) {
    hand_over = [&](const restore::Analysis& analysis) {
      context.hand_over({.frame = frame, .findings = &analysis, .finish = finish});
    };
  }
  controls_.least_depth = context.depth;
  Frame restored = restorer_.restore(frame, model, controls_, hand_over);
  if (finish && !hand_over) restored = finish(restored);
  if (paced) {
    const double taken = steady_seconds() - began;
    // Reading, mixing and rendering rows takes about as long as this many multiplications a pixel.
    constexpr double kFixedCost = 220;
    const double cost = restorer_.cost_with(model);
    const double dearer = (restorer_.cost_with(trained_model(task_, Effort::kBest)) - cost) / (cost + kFixedCost);
    pacer_.record(taken + dearer * restorer_.network_seconds(), *context.seconds_available);
  }
  return restored;
}

// The second figure is not the reading `noise`: it is what the network is to remove, a codec's errors included.
std::string Restoring::summary() const {
  return fmt::format("measured blur {:.1f} px, grain and compression {:.1f}{}", restorer_.estimate().blur,
                     restorer_.estimate().noise, stepped_down_ ? "; stepped down to fast, to keep up" : "");
}

}  // namespace whet
