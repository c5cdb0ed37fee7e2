// Runs a chain on frames. The window and the export both use it, so a preview is what gets exported.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "filters/backend.h"
#include "filters/chain.h"
#include "filters/transparency.h"

namespace whet {

class StageDispatcher;
struct ChainPass;
struct ChainSlot;

struct StageReport {
  Backend backend = Backend::kCpu;  // where it ran
  double milliseconds = 0;          // on the last frame; 0 when bypassed. A batch on a GPU shares its time equally.
  std::string summary;
  std::string warning;
};

struct RunOptions {
  Step step = Step::kNext;
  std::optional<double> seconds_available;  // for the whole chain, while playing in real time
  bool still = false;                       // it may be larger than video
};

// One thread at a time uses it. With shaders, that thread must have no OpenGL context of its own current.
class ChainRunner {
 public:
  explicit ChainRunner(const Chain& chain = {}, Backends backends = cpu_backend());
  ChainRunner(ChainRunner&& other) noexcept;
  ChainRunner& operator=(ChainRunner&& other) noexcept;
  ~ChainRunner();

  // Cheap: stages that stay keep their plans and their memory of earlier frames.
  void set_chain(const Chain& chain);

  // These throw Error, and leave it usable for another chain.
  // After a seek: forgets all frames, and runs `lead_in`, which ends just before the next frame. It should have
  // frames_needed() of them, or all that there are.
  void restart(std::span<const Frame> lead_in = {});
  Frame run(const Frame& frame, const RunOptions& options = {});
  // The same, but it does not wait for a GPU that runs the last stages, so the next frame may be started meanwhile.
  // Collect the result before the chain is changed, or the runner is moved or destroyed.
  PendingFrame start(const Frame& frame, const RunOptions& options = {});
  // Only the result's luma. Of RGB, that is as the last luma filter left it, before any channel is clamped.
  Plane run_for_luma(const Frame& frame, const RunOptions& options = {});
  // A grey picture.
  Plane run(const Plane& luma) { return run_for_luma({.planes = {luma}}); }

  // One for each stage of the chain, bypassed ones included.
  std::vector<StageReport> reports() const;
  // What the back end is and why, with the times that decided it, in one line.
  std::string describe_backend() const;

 private:
  using Slots = std::span<ChainSlot* const>;

  void plan(const FrameFormat& format, bool still);
  PendingFrame run_stages(const Frame& frame, const ChainPass& pass);
  PendingFrame run_from_colour(Slots slots, const Frame& frame, const ChainPass& pass);
  PendingFrame run_on_luma(Slots slots, const Frame& grey, const ChainPass& pass);

  std::unique_ptr<StageDispatcher> dispatcher_;
  std::vector<ChainSlot> slots_;
  std::vector<ChainSlot*> active_;  // those not bypassed, once planned
  bool planned_ = false;
  bool has_run_ = false;
  bool lone_still_ = false;  // planned for a still that may never be run again
  FrameFormat format_;
  TransparencyFiller filler_;
};

}  // namespace whet
