#include "ui/model/advice.h"

#include <string_view>

namespace whet::ui {
namespace {

std::string_view advice_for(Remedy remedy) {
  switch (remedy) {
    case Remedy::kCodec:
    case Remedy::kQuality:
    case Remedy::kStillQuality:
    case Remedy::kSoftwareEncoder:
    case Remedy::kSdr:
    case Remedy::kSmallerPicture:
    case Remedy::kMaxSize:
    case Remedy::kExtension:
      return " (see the Export dialog)";
    case Remedy::kDeinterlace:
    case Remedy::kFilm:
      return " (see Deinterlace in the Playback menu)";
    case Remedy::kSequence:
      return " (see the option --sequence of whet-gui)";
    case Remedy::kRange:
      return "; move or clear the in and out marks";
    case Remedy::kNone:
    case Remedy::kOverwrite:
    case Remedy::kWholeCopy:
    case Remedy::kVerifyTls:
    case Remedy::kTimeout:
    case Remedy::kOtherCamera:
    case Remedy::kCameraMode:
    case Remedy::kMicrophone:
    case Remedy::kOtherMicrophone:
    case Remedy::kPipeWire:
    case Remedy::kFewerFrames:
    case Remedy::kRegion:
    case Remedy::kRegionToTrack:
    case Remedy::kLog:
      break;
  }
  return {};
}

}  // namespace

std::string with_menu_advice(const Message& message) { return message.text + std::string(advice_for(message.remedy)); }

}  // namespace whet::ui
