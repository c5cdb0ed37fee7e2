// Runs one or more chains on an input, and measures what they give.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "filters/backend.h"
#include "filters/chain.h"
#include "media/source_info.h"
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
  bool keeps_pictures = false;
  std::function<void(const SourceInfo&)> opened = [](const SourceInfo&) {};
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

struct MeasuredResult : Measurement {
  Plane luma;     // of the region
  Frame picture;  // the whole result, if the job keeps pictures
};

struct FrameMeasurement {
  std::int64_t number = 0;  // from the range's first
  double time = 0;
  bool full_range = false;
  std::vector<MeasuredResult> chains;
};

// The input is decoded once for all the chains. Throws Error, UsageError for a region outside the picture, or
// Cancelled.
void measure_frames(const MeasureJob& job, const std::function<void(const FrameMeasurement&)>& deliver);

}  // namespace whet
