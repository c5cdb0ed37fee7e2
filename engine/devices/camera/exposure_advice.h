// A camera's own exposure is better than any filter. This finds the control that would help.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "devices/camera/camera.h"

namespace whet {

// What a camera has been giving.
struct CameraSymptoms {
  bool dim = false;
  bool backlit = false;
  bool slow = false;  // well below its mode's frame rate
};

struct ExposureAdvice {
  enum class Kind : std::uint8_t {
    kCompensateBacklight,
    kExposeAutomatically,
    kKeepRate,   // it is trading frame rate for light
    kTradeRate,  // it could
  };

  Kind kind = Kind::kCompensateBacklight;
  std::uint32_t control = 0;
  int value = 0;

  bool operator==(const ExposureAdvice&) const = default;
};

std::optional<ExposureAdvice> advise_on_exposure(std::span<const CameraControl> controls,
                                                 const CameraSymptoms& symptoms);

bool compensates_backlight(const CameraControl& control);
// Whether it lets the camera lower its frame rate in dim light.
bool trades_rate_for_light(const CameraControl& control);

}  // namespace whet
