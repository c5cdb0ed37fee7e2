#include "devices/camera/exposure_advice.h"

#include <linux/videodev2.h>

#include <algorithm>

namespace whet {
namespace {

// Webcams call their automatic mode "aperture priority", having no iris to move.
std::optional<int> automatic_mode(const CameraControl& exposure) {
  for (const int mode : {V4L2_EXPOSURE_AUTO, V4L2_EXPOSURE_APERTURE_PRIORITY}) {
    if (std::ranges::count(exposure.choices, mode, &CameraControl::Choice::value) > 0) return mode;
  }
  return std::nullopt;
}

}  // namespace

bool compensates_backlight(const CameraControl& control) { return control.id == V4L2_CID_BACKLIGHT_COMPENSATION; }

bool trades_rate_for_light(const CameraControl& control) { return control.id == V4L2_CID_EXPOSURE_AUTO_PRIORITY; }

std::optional<ExposureAdvice> advise_on_exposure(std::span<const CameraControl> controls,
                                                 const CameraSymptoms& symptoms) {
  using enum ExposureAdvice::Kind;
  const auto usable = [&](std::uint32_t id) -> const CameraControl* {
    const auto found = std::ranges::find(controls, id, &CameraControl::id);
    return found != controls.end() && found->active ? &*found : nullptr;
  };
  // The other two controls only steer the automatic exposure.
  if (const auto* mode = usable(V4L2_CID_EXPOSURE_AUTO); mode != nullptr && mode->value == V4L2_EXPOSURE_MANUAL) {
    const std::optional<int> automatic = automatic_mode(*mode);
    if (!symptoms.dim || !automatic) return std::nullopt;
    return ExposureAdvice{kExposeAutomatically, mode->id, *automatic};
  }
  const CameraControl* const backlight = usable(V4L2_CID_BACKLIGHT_COMPENSATION);
  if (symptoms.backlit && backlight != nullptr && backlight->value < backlight->maximum) {
    return ExposureAdvice{kCompensateBacklight, backlight->id, backlight->maximum};
  }
  const CameraControl* const trade = usable(V4L2_CID_EXPOSURE_AUTO_PRIORITY);
  if (trade == nullptr) return std::nullopt;
  if (trade->value != 0 && symptoms.slow) return ExposureAdvice{kKeepRate, trade->id, 0};
  if (trade->value == 0 && symptoms.dim) return ExposureAdvice{kTradeRate, trade->id, 1};
  return std::nullopt;
}

}  // namespace whet
