// All that is known of a frame before the network runs. From here on, the CPU or shaders can make the result.
#pragma once

#include <optional>

#include "core/frame.h"
#include "restore/conditioning.h"
#include "restore/definition.h"
#include "restore/model.h"
#include "restore/network_outputs.h"
#include "temporal/running_mean.h"

namespace whet::restore {

struct Analysis {
  const Frame& frame;
  const temporal::RunningMean& frames;
  const temporal::Picture& mean;  // as MotionDeblur left it
  const Conditioning& conditioning;
  const Blend& blend;
  const Model* model = nullptr;  // none where there is nothing to undo
  std::optional<Definition> definition;
  double share = 0;    // of the change, from 0 to 1
  int fine_noise = 0;  // what chroma too fine for the working picture may lose
  int depth = 0;       // of the result
};

}  // namespace whet::restore
