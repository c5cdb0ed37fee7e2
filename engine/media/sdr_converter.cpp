#include "media/sdr_converter.h"

#include "media/ffmpeg/frames.h"

namespace whet {
namespace {

std::shared_ptr<const void> without_colour_metadata(const std::shared_ptr<const void>& side_data) {
  if (!side_data) return nullptr;
  const std::shared_ptr<AVFrame> copy = ff::without_pixels(*static_cast<const AVFrame*>(side_data.get()));
  for (const AVFrameSideDataType type :
       {AV_FRAME_DATA_MASTERING_DISPLAY_METADATA, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL, AV_FRAME_DATA_DYNAMIC_HDR_PLUS,
        AV_FRAME_DATA_DOVI_RPU_BUFFER, AV_FRAME_DATA_ICC_PROFILE}) {
    av_frame_remove_side_data(copy.get(), type);
  }
  return copy;
}

}  // namespace

Frame SdrConverter::convert(const Frame& frame) {
  // A photograph's profile tells viewers of its wide gamut, and nothing is gained by clipping that.
  const bool has_profile = !ff::side_data_of(frame, AV_FRAME_DATA_ICC_PROFILE).empty();
  if (!ToneMapper::changes(frame) || (has_profile && !frame.colour.is_hdr())) return frame;
  Frame result = mapper_.map(frame, keeps_depth_ ? frame.depth() : 8);
  result.side_data = without_colour_metadata(frame.side_data);
  return result;
}

}  // namespace whet
