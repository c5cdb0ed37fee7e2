// Correlates a plane, or the last few, with any kernel, multiplying once for each distinct coefficient. Edges are
// replicated. After F. Porikli, "Reshuffling: A Fast Algorithm for Filtering with Arbitrary Kernels".
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "convolve/reshuffle/kernel.h"
#include "convolve/reshuffle/plan.h"
#include "convolve/reshuffle/sweep.h"
#include "core/plane.h"

namespace whet {

enum class ReshuffleAccess : std::uint8_t {
  kSingleInput,   // Algorithm 2: multiply a sample, then add it to every output that it is linked to
  kSingleOutput,  // Algorithm 3: add up the linked samples, then multiply
};

struct ReshuffleOptions {
  ReshuffleAccess access = ReshuffleAccess::kSingleOutput;
  // Without these two it is the method as published.
  bool narrow_lanes = true;
  bool sum_runs = true;
};

class Reshuffler {
 public:
  void prepare(Kernel kernel, const ReshuffleTerms& terms, int depth, const ReshuffleOptions& options = {});
  // `recent` has a plane for each of the kernel's slices, newest first. `out` is a fresh plane of the same format.
  void run(std::span<const Plane> recent, Plane& out);

  const ReshufflePlan& plan() const { return plan_; }

 private:
  ReshuffleAccess access_ = ReshuffleAccess::kSingleOutput;
  ReshufflePlan plan_;
  std::vector<WorkSheets> work_;
};

}  // namespace whet
