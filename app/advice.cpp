#include "advice.h"

#include <string_view>

namespace whet {
namespace {

std::string_view advice_for(Remedy remedy) {
  switch (remedy) {
    case Remedy::kOverwrite:
      return ", or use -y (--overwrite)";
    case Remedy::kCodec:
      return " (see --codec)";
    case Remedy::kQuality:
      return " (see --crf)";
    case Remedy::kStillQuality:
      return " (see --quality)";
    case Remedy::kSoftwareEncoder:
      return " (leave out --encoder hardware)";
    case Remedy::kSdr:
      return " (see --sdr)";
    case Remedy::kSmallerPicture:
      return " (see --fit)";
    case Remedy::kMaxSize:
      return " (see --max-size)";
    case Remedy::kExtension:
      return " (--extension mp4,jpg names one for clips and one for stills)";
    case Remedy::kDeinterlace:
      return " (leave out --deinterlace off)";
    case Remedy::kFilm:
      return " (use --deinterlace film)";
    case Remedy::kVerifyTls:
      return " (see --verify-tls)";
    case Remedy::kTimeout:
      return " (see --timeout)";
    case Remedy::kOtherCamera:
      return " (see 'whet devices')";
    case Remedy::kCameraMode:
      return " (see --size, --rate and --pixel-format)";
    case Remedy::kMicrophone:
      return "; leave out --microphone";
    case Remedy::kOtherMicrophone:
      return " (see 'whet devices --microphones')";
    case Remedy::kPipeWire:
      return "; or name 'pipewire' as the OUTPUT, which needs no module";
    case Remedy::kRange:
      return "; check --start and --end";
    case Remedy::kFewerFrames:
      return " (see --frames)";
    case Remedy::kSequence:
      return " (see --sequence)";
    case Remedy::kRegion:
      return "; check --roi";
    case Remedy::kRegionToTrack:
      return "; give --track one with --roi X,Y,W,H";
    case Remedy::kLog:
      return "; -v shows FFmpeg's own log";
    case Remedy::kWholeCopy:
    case Remedy::kNone:
      break;
  }
  return {};
}

}  // namespace

std::string with_advice(const Message& message) { return message.text + std::string(advice_for(message.remedy)); }

}  // namespace whet
