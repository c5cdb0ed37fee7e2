// One file of a batch, exported with settings that were chosen for many.
#pragma once

#include <optional>
#include <stop_token>

#include "core/descriptor.h"
#include "pipeline/batch/output_size.h"
#include "pipeline/batch/plan.h"
#include "pipeline/export.h"

namespace whet {

struct BatchSettings {
  ExportJob job;                        // but for its input, output, progress, stop and warnings
  OutputSize size = OutputSize::kSame;  // only in the queues that earlier releases stored
};

// It is spared the settings that only other formats can take. For a named size it opens the input, and may throw Error.
ExportJob job_for(const BatchSettings& settings, const BatchFile& file, const std::stop_token& stop);

// Tells other runs, on any machine, that this one is making the file's result, for as long as the descriptor is open.
// Nothing if another is already. It only saves work: without it, the first result to be complete still stays.
std::optional<Descriptor> claim(const BatchFile& file);

}  // namespace whet
