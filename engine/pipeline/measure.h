// Runs one or more chains on an input, and measures what they give.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "filters/backend.h"
#include "filters/chain.h"
#include "media/source_options.h"
#include "metrics/readings.h"
#include "metrics/sharpness.h"
#include "pipeline/range.h"

namespace whet {

struct MeasureJob {
  std::string input;
  SourceOptions source;
  FrameRange range;
  std::vector<Chain> chains;
  Backend backend = Backend::kAuto;
  std::optional<Rect> region;            // in the result, after any change of size
  bool track = false;                    // the region follows its content in the unfiltered picture
  std::optional<std::string> reference;  // a clean copy, paired with the input frame by frame
  std::function<void(const Progress&)> progress = [](const Progress&) {};
  Notify explain;
};

struct Measurement {
  Rect region;  // in the chain's result
  Sharpness sharpness;
  Readings readings;
  double psnr = 0;  // these two need a reference
  double ssim = 0;
  double seconds = 0;  // that the chain took
};

struct FrameMeasurement {
  std::int64_t number = 0;  // from the range's first
  double time = 0;
  std::vector<Measurement> chains;
};

struct Comparison {
  Measurement mean;
  Measurement change;  // from the mean of the original, reshaped alike
};

// Both throw Error, UsageError for a region outside the picture, or Cancelled.
void measure_frames(const MeasureJob& job, const std::function<void(const FrameMeasurement&)>& deliver);
std::vector<Comparison> compare_chains(MeasureJob job);

}  // namespace whet
