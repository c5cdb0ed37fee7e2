// The part of an input that a job covers.
#pragma once

#include <cstdint>
#include <optional>

namespace whet {

// The frames with start <= time < end, and at most `frames` of them.
struct FrameRange {
  double start = 0;
  std::optional<double> end;
  std::optional<std::int64_t> frames;
};

struct Progress {
  std::int64_t frames = 0;
  std::optional<double> fraction;  // unknown for an input of unknown length
  bool finishing = false;          // every frame has gone in, but the encoder may need many more seconds
  int refit = 0;          // counts the further encodings for the sake of a size. Each has its own frames and fraction.
  std::int64_t lost = 0;  // frames of a live input that never came
};

}  // namespace whet
