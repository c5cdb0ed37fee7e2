// Where the clock of a joined or cut broadcast file restarts. Its own times cannot say where to seek.
#pragma once

#include <cstdint>
#include <map>

#include "media/input/address.h"
#include "media/source_options.h"

namespace whet {

// Looks at the clock in some dozens of places, which is quick but may miss a short part.
bool clock_seems_to_restart(const Address& file, const SourceOptions& options);

class SpliceMap {
 public:
  // Reads through the whole file, without decoding.
  SpliceMap(const Address& file, const SourceOptions& options);

  // The seconds that reading from the start would add to the times of the packet at that byte.
  double shift_at(int stream, std::int64_t byte) const;
  // The last key frame up to that time of the continuous video; failing that, the start.
  std::int64_t byte_before(std::int64_t timestamp) const;

 private:
  std::map<int, std::map<std::int64_t, double>> shifts_;  // by stream, and by the byte from which each holds
  std::map<std::int64_t, std::int64_t> key_frames_;       // bytes, by time
};

}  // namespace whet
