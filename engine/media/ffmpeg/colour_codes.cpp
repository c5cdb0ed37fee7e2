#include "media/ffmpeg/colour_codes.h"

#include <cstring>
#include <string_view>
#include <type_traits>

namespace whet::ff {
namespace {

template <typename Code>
void forget_if_unknown(Code& code, Code count, const char* (*name_of)(Code), Code unspecified) {
  // C++ may not read a value outside an enumeration's range as that enumeration.
  std::make_unsigned_t<Code> number = 0;
  std::memcpy(&number, &code, sizeof number);
  const char* name = number < count ? name_of(code) : nullptr;
  if (name == nullptr || std::string_view(name) == "reserved") code = unspecified;
}

void forget_unknown(AVColorSpace& matrix, AVColorTransferCharacteristic& transfer, AVColorPrimaries& primaries,
                    AVChromaLocation& location) {
  forget_if_unknown(matrix, AVCOL_SPC_NB, av_color_space_name, AVCOL_SPC_UNSPECIFIED);
  forget_if_unknown(transfer, AVCOL_TRC_NB, av_color_transfer_name, AVCOL_TRC_UNSPECIFIED);
  forget_if_unknown(primaries, AVCOL_PRI_NB, av_color_primaries_name, AVCOL_PRI_UNSPECIFIED);
  forget_if_unknown(location, AVCHROMA_LOC_NB, av_chroma_location_name, AVCHROMA_LOC_UNSPECIFIED);
}

}  // namespace

void forget_unknown_colour_codes(AVFrame& picture) {
  forget_unknown(picture.colorspace, picture.color_trc, picture.color_primaries, picture.chroma_location);
}

void forget_unknown_colour_codes(AVCodecParameters& stream) {
  forget_unknown(stream.color_space, stream.color_trc, stream.color_primaries, stream.chroma_location);
}

void set_colour_codes(AVFrame& picture, const Colour& stated) {
  std::memcpy(&picture.color_primaries, &stated.primaries, sizeof stated.primaries);
  std::memcpy(&picture.color_trc, &stated.transfer, sizeof stated.transfer);
  forget_unknown_colour_codes(picture);
}

}  // namespace whet::ff
