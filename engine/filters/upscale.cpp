// Enlarges and restores in one step: Lanczos, and then the network at the new size. Beyond twice the size a picture has
// no more detail to give, so Lanczos does the rest.
#include <algorithm>

#include "core/error.h"
#include "core/steady_time.h"
#include "filters/chain.h"
#include "filters/depth.h"
#include "filters/restoring.h"
#include "filters/scaled_size.h"
#include "filters/scaler.h"
#include "filters/specs.h"

namespace whet {
namespace {

constexpr double kUsualFactor = 2;
constexpr double kMostFactor = 8;
constexpr int kMostTrainedFactor = 2;

// The `scale` that gives the same size.
Stage scaling_of(const Settings& settings) {
  Stage scale = stage_like("scale", settings);
  if (!asks_for_a_size(settings)) scale.settings.set("factor", kUsualFactor);
  return scale;
}

FrameFormat output_format(const Settings& settings, const FrameFormat& in) {
  const FrameFormat out = scaled_format(scaling_of(settings).settings, in);
  // A box is filled whatever the picture's size, which its user may not know.
  if (settings.text("fit") == "up") return out;
  // One side may grow further, to make pixels square or its length even.
  if (out.width > kMostFactor * in.width + 1 && out.height > kMostFactor * in.height + 1) {
    throw Error("upscale: {}x{} would become {}x{}, past the limit of {} times; ask for a height of {} or less",
                in.width, in.height, out.width, out.height, kMostFactor, kMostFactor * in.height);
  }
  return out;
}

class Upscale final : public Filter {
 public:
  void prepare(const Settings& settings, const FrameFormat& format) override {
    const FrameFormat out = output_format(settings, format);
    FrameFormat working = out;
    if (settings.real("gain") > 0) {
      working.width = std::min(out.width, kMostTrainedFactor * format.width);
      working.height = std::min(out.height, kMostTrainedFactor * format.height);
    }
    before_.prepare(format, working);
    out_ = out;
    finished_.reset();
    finish_ = nullptr;
    if (working != out) finish_ = [this](const Frame& restored) { return finish(restored); };
    const auto growth = [](int to, int from) {
      return std::max(static_cast<float>(to) / static_cast<float>(from), 1.0F);
    };
    restoring_.prepare(settings,
                       {.enlargement = {growth(working.width, format.width), growth(working.height, format.height)}});
    sizes_ = fmt::format("{}×{} to {}×{}", format.width, format.height, out.width, out.height);
    const bool reduces = out.width < format.width && out.height < format.height;
    warning_ = reduces ? fmt::format(
                             "upscale: {}x{} is smaller than the {}x{} picture, which is therefore reduced; "
                             "with fit=up it would keep its size",
                             out.width, out.height, format.width, format.height)
                       : "";
  }

  Frame run(const Frame& frame, const RunContext& context) override {
    const double began = steady_seconds();
    return restoring_.run(before_.run(frame), context, began, finish_);
  }

  void reset() override { restoring_.reset(); }
  std::string summary() const override { return fmt::format("{}; {}", sizes_, restoring_.summary()); }
  std::string warning() const override { return warning_; }

 private:
  // The network's result has more bits than its input if the next filter asks for them, but its alpha has not.
  Frame finish(const Frame& restored) {
    if (const FrameFormat format = format_of(restored); finished_ != format) {
      out_.depth = format.depth;
      after_.prepare(format, out_);
      finished_ = format;
    }
    return after_.run(at_depth(restored, restored.depth()));
  }

  Scaler before_, after_;
  FrameFormat out_;
  std::optional<FrameFormat> finished_;  // what `after_` is prepared for
  Restoring::Finish finish_;
  Restoring restoring_;
  std::string sizes_, warning_;
};

std::vector<Parameter> parameters() {
  std::vector<Parameter> all{gain_parameter(), deblur_parameter(), denoise_parameter()};
  std::ranges::move(size_parameters(1, kMostFactor, {"off", "up"}), std::back_inserter(all));
  all.push_back(effort_parameter());
  return all;
}

void check(const Settings& settings) {
  check_size_settings(settings);
  if (settings.real_if_set("factor") == 1) throw UsageError("factor must be above 1; restore keeps the size");
}

Chain taken_apart(const Settings& settings) { return {stage_like("restore", settings), scaling_of(settings)}; }

}  // namespace

FilterSpec upscale_spec() {
  return {.name = "upscale",
          .label = "Upscale",
          .help = "Enlarges with a trained network, which also deblurs and denoises. With no size, it doubles.",
          .parameters = parameters(),
          .reads = Reads::kColour,
          .history = restoring_history,
          .output_format = output_format,
          .taken_apart = taken_apart,
          .make = []() -> std::unique_ptr<Filter> { return std::make_unique<Upscale>(); },
          .hands_over = true,
          .check = check};
}

}  // namespace whet
