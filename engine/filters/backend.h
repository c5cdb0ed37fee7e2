// Where filters run. The CPU has them all; backends/ starts the rest, and a runner is handed them.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/pending_frame.h"
#include "filters/chain.h"

namespace whet {

enum class Backend : std::uint8_t { kAuto, kCpu, kGl, kCuda };

// In the order of the enumeration.
inline constexpr std::array<std::string_view, 4> kBackendNames{"auto", "cpu", "gl", "cuda"};

inline std::string_view name_of(Backend backend) { return kBackendNames.at(static_cast<std::size_t>(backend)); }

// The back ends that have an implementation of this filter.
std::vector<Backend> backends_of(const FilterSpec& filter);

// A back end other than the CPU.
struct Accelerator {
  // Starts consecutive stages on the frame's first plane, and keeps its plans from frame to frame. If the first stage
  // hands over, it changes every plane, and comes with its findings. Both steps throw Error with the bare cause.
  using Batch = std::function<PendingFrame(std::span<const Stage* const>, const Frame&, const std::any&)>;

  Backend backend = Backend::kCpu;
  std::function<bool(const FilterSpec&)> takes;
  std::function<Batch()> make_batch;
  bool may_fall_back = false;  // to the CPU, with a frame that it cannot take
  // In seconds. With one, it keeps only the batches that it runs sooner than the CPU does.
  std::function<double()> race_clock;
};

struct Backends {
  // A stage runs on the first of these that takes its filter, and otherwise on the CPU.
  std::vector<Accelerator> accelerators;
  // What they are and why, in one line.
  std::function<std::string()> describe;
  bool emulated = false;  // the GPU is a software renderer
};

Backends cpu_backend();

}  // namespace whet
