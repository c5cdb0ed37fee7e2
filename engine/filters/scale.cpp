// Changes the picture's size, and keeps its shape as displayed.
#include "filters/scaled_size.h"
#include "filters/scaler.h"
#include "filters/specs.h"

namespace whet {
namespace {

class Scale final : public Filter {
 public:
  void prepare(const Settings& settings, const FrameFormat& format) override {
    scaler_.prepare(format, scaled_format(settings, format));
  }
  Frame run(const Frame& in, const RunContext& /*context*/) override { return scaler_.run(in); }
  std::string summary() const override { return scaler_.summary(); }

 private:
  Scaler scaler_;
};

}  // namespace

FilterSpec scale_spec() {
  return {.name = "scale",
          .label = "Scale",
          .help = "Enlarges or reduces the picture, and keeps its shape. Later filters see the new size.",
          .parameters = size_parameters(0.01, 16, {"off", "down", "up", "both"}),
          .reads = Reads::kColour,
          .output_format = scaled_format,
          .make = []() -> std::unique_ptr<Filter> { return std::make_unique<Scale>(); },
          .check = check_size_settings};
}

}  // namespace whet
