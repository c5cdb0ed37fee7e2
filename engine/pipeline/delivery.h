// What is done to an export for the sake of where it is going.
#pragma once

#include <cstdint>
#include <optional>

#include "filters/target_size.h"

namespace whet {

struct Delivery {
  bool sdr = false;                    // HDR becomes BT.709, as the window shows it
  std::optional<TargetSize> fit;       // a box into which a larger result is reduced
  std::optional<TargetSize> clip_fit;  // without that, one that spares stills
  std::optional<std::int64_t> most_bytes;
  bool keeps_location = true;
  bool keeps_date = false;  // the input file's time of modification

  bool operator==(const Delivery&) const = default;
};

// It goes with Encoding::for_sending.
inline constexpr Delivery kForSending{
    .sdr = true, .clip_fit = TargetSize{.width = 1920, .height = 1080}, .keeps_location = false};

}  // namespace whet
