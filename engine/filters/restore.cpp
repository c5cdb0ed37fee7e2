// Deblurs and denoises with a trained network. docs/contributors/restore.md has the method.
#include "core/steady_time.h"
#include "filters/restoring.h"
#include "filters/specs.h"

namespace whet {
namespace {

class Restore final : public Filter {
 public:
  void prepare(const Settings& settings, const FrameFormat& /*format*/) override {
    restoring_.prepare(settings,
                       {.definition = settings.real("definition"),
                        .assumed = {.blur = settings.real_if_set("blur"), .noise = settings.real_if_set("noise")}});
  }
  Frame run(const Frame& frame, const RunContext& context) override {
    return restoring_.run(frame, context, steady_seconds());
  }
  void reset() override { restoring_.reset(); }
  std::string summary() const override { return restoring_.summary(); }

 private:
  Restoring restoring_;
};

}  // namespace

FilterSpec restore_spec() {
  return {.name = "restore",
          .label = "Restore",
          .help = "Deblurs and denoises brightness and colour with a trained network, helped by earlier frames.",
          .parameters = {gain_parameter(),
                         deblur_parameter(),
                         denoise_parameter(),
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
                          .help = "Steepens edges beyond the true picture, with little halo.",
                          .maximum = 3,
                          .initial = 0.0},
                         effort_parameter()},
          .reads = Reads::kColour,
          .history = restoring_history,
          .make = []() -> std::unique_ptr<Filter> { return std::make_unique<Restore>(); },
          .hands_over = true};
}

}  // namespace whet
