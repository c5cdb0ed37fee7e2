// Reads a source, and with each seek also fetches the frames just before, which a chain with memory runs first.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "media/source.h"

namespace whet {

class LeadInReader {
 public:
  explicit LeadInReader(Source& source) : source_(source) {}

  // Lands as Source::seek does. Gives the `count` frames before that one, or all that there are, oldest first.
  std::vector<Frame> seek(double seconds, Landing landing, int count);
  std::optional<Frame> read();

 private:
  std::deque<Frame> read_until(double seconds, std::size_t kept);

  Source& source_;
  std::deque<Frame> waiting_;  // read while seeking, and not yet given out
};

}  // namespace whet
