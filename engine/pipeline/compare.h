// Several chains on one input: their mean metrics and verdicts, and a sheet and a plot for a report.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/pending_file.h"
#include "filters/preset.h"
#include "pipeline/measure.h"

namespace whet {

struct CompareJob {
  MeasureJob measuring;  // but for its chains
  std::vector<Preset> rivals;
  std::string name_ending;           // what the sheet and the plot add to every rival's name
  std::optional<std::string> sheet;  // a still of the last frame, or a clip
  std::optional<std::string> plot;
  Existing existing = Existing::kKeep;
};

struct Comparison {
  std::string name;
  bool is_original = false;
  Measurement mean;
  Measurement change;  // from the mean of the original, reshaped alike
  std::string verdict;
};

// First the original, once for each way in which rivals reshape it, and then the rivals. Throws as measure_frames does,
// and then leaves no file.
std::vector<Comparison> compare_chains(const CompareJob& job);

}  // namespace whet
