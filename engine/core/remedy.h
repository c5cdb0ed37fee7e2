// Which setting would help with an error or a warning. The engine's messages name no option and no menu, since both
// programs show them: each adds its own advice for the remedy.
#pragma once

#include <cstdint>

namespace whet {

enum class Remedy : std::uint8_t {
  kNone,
  kOverwrite,
  kCodec,
  kQuality,
  kStillQuality,
  kSoftwareEncoder,
  kSdr,
  kSmallerPicture,
  kMaxSize,
  kExtension,
  kWholeCopy,  // the input is damaged or cut short
  kDeinterlace,
  kFilm,
  kVerifyTls,
  kTimeout,
  kOtherCamera,
  kCameraMode,
  kMicrophone,
  kOtherMicrophone,
  kPipeWire,
  kRange,
  kFewerFrames,
  kSequence,
  kRegion,
  kRegionToTrack,
  kLog,
};

}  // namespace whet
