// Turns link sets into the additions that the vector code runs.
//
// The picture is swept in upright strips, one cache line wide. The work area is a stack of sheets, each two strips
// wide and with a row for every picture row. The first sheets hold the samples under the kernel, each starting one
// strip further right, so that a strip's worth from any column lies within one sheet. The others hold two runs each:
// the sum of neighbouring or mirrored links that the kernel uses often. Every link, to a sample or to a run, is then
// one offset, and the rows below it lie at distances that the compiler knows.
//
// Over several frames, single output access has samples and runs for each, and a group gathers from them all. Single
// input access collects outputs in its sheets, so there all frames share the same ones.
#pragma once

#include <cstdint>
#include <vector>

#include "convolve/reshuffle/kernel.h"

namespace whet {

// Rows are handled this many at a time.
inline constexpr int kReshuffleBlockRows = 8;
inline constexpr int kTallestReshuffleTile = 224;

struct ReshufflePlan {
  struct Run {
    int place = 0;            // in the top row of the sheets
    std::vector<int> pieces;  // the samples and earlier runs that add up to it
  };
  struct Group {
    float weight = 0;
    std::vector<int> links;
    int input = 0;  // which of `frames` has its first link, and for single input access all; in rising order
  };

  int kernel_width = 0;
  int kernel_height = 0;
  bool narrow = false;      // sheets hold uint16_t rather than float
  std::vector<int> frames;  // those that have links, counted back from the newest
  int sample_sheets = 0;    // for one frame
  int first_run_sheet = 0;
  int sheet_lanes = 0;
  std::vector<Run> runs;
  std::vector<Group> groups;

  int work_lanes() const { return (first_run_sheet + static_cast<int>(runs.size() + 1) / 2) * sheet_lanes; }
  // For each pixel.
  int additions() const;
};

struct ReshuffleTerms {
  double picture = 0;  // the result is picture * I + response * (I correlated with the kernel)
  double response = 1;
};

struct ReshufflePlanOptions {
  int narrow_taps = 0;  // how many samples a uint16_t can sum; 0 asks for floats
  bool sum_runs = true;
  bool single_input = false;
};

ReshufflePlan plan_reshuffle(const Kernel& kernel, const ReshuffleTerms& terms, const ReshufflePlanOptions& options);

}  // namespace whet
