// Foretells the size and the time of exports, by exporting short samples of them.
#pragma once

#include <functional>
#include <span>
#include <stop_token>

#include "pipeline/batch/file_export.h"

namespace whet {

struct ExportEstimate {
  double bytes = 0;
  double seconds = 0;
};

// Reports a rough estimate soon, and better ones as more samples are done. Of many files it tries a few, and goes by
// size for the rest. Throws Error if none of those can be exported, or Cancelled.
void estimate_exports(const BatchSettings& settings, std::span<const BatchFile> files, const std::stop_token& stop,
                      const std::function<void(const ExportEstimate&)>& report);

}  // namespace whet
