#include "media/stills/read/ffmpeg_stills.h"

extern "C" {
#include <libavutil/avstring.h>
}

#include <bit>
#include <cstring>

#include "core/text.h"
#include "media/ffmpeg/colour_codes.h"
#include "media/ffmpeg/frames.h"
#include "media/stills/file_parts.h"
#include "media/stills/photo_tags.h"
#include "media/stills/read/float_samples.h"
#include "media/stills/read/image_file.h"
#include "media/stills/still_headers.h"
#include "media/tags/tag_names.h"

namespace whet {
namespace {

const AVPixFmtDescriptor& format_of(const AVFrame& picture) {
  return *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(picture.format));
}

void read_float_row(const AVFrame& picture, const AVPixFmtDescriptor& format, int channel, int y,
                    std::span<float> row) {
  const AVComponentDescriptor& place = format.comp[channel];
  const int bytes = place.depth / 8;
  const bool swapped = ((format.flags & AV_PIX_FMT_FLAG_BE) != 0) != (std::endian::native == std::endian::big);
  const std::uint8_t* sample =
      picture.data[place.plane] + std::ptrdiff_t{y} * picture.linesize[place.plane] + place.offset;
  std::array<std::uint8_t, sizeof(double)> turned{};
  for (float& value : row) {
    if (swapped) std::reverse_copy(sample, sample + bytes, turned.begin());
    value = read_float(swapped ? turned.data() : sample, bytes);
    sample += place.step;
  }
}

}  // namespace

void set_orientation(AVFrame& picture, int orientation) {
  // The upper left of the display matrix, for orientations 1 to 8.
  constexpr std::array<std::array<int, 4>, 8> kTurns{{{1, 0, 0, 1},
                                                      {-1, 0, 0, 1},
                                                      {-1, 0, 0, -1},
                                                      {1, 0, 0, -1},
                                                      {0, 1, 1, 0},
                                                      {0, 1, -1, 0},
                                                      {0, -1, -1, 0},
                                                      {0, -1, 1, 0}}};
  constexpr int kOne = 1 << 16;
  const auto [a, b, c, d] = kTurns.at(orientation - 1);
  const std::array<std::int32_t, 9> matrix{a * kOne, b * kOne, 0, c * kOne, d * kOne, 0, 0, 0, 1 << 30};
  std::memcpy(ff::allocated(av_frame_new_side_data(&picture, AV_FRAME_DATA_DISPLAYMATRIX, sizeof matrix))->data,
              matrix.data(), sizeof matrix);
}

FfmpegStills::FfmpegStills(Address address, SourceKind kind, const AVFormatContext& format, AVCodecID codec,
                           Notify warn)
    : address_(std::move(address)),
      is_still_(kind == SourceKind::kStill),
      is_bare_jpeg_(codec == AV_CODEC_ID_MJPEG &&
                    (is_still_ || av_match_name(format.iformat->name, "jpeg_pipe,mjpeg") != 0)),
      codec_(codec),
      warn_(std::move(warn)) {
  const AVDictionaryEntry* brands = av_dict_get(format.metadata, "compatible_brands", nullptr, 0);
  const bool heif = brands != nullptr && std::strstr(brands->value, "mif1") != nullptr;
  if (address_.kind == Address::Kind::kFile || (!heif && codec != AV_CODEC_ID_TIFF)) return;
  warn_(fmt::format("{}: from there, {} may come out wrong; save it as a file first", address_.name,
                    heif ? "HEIC or AVIF" : "TIFF"));
}

void FfmpegStills::warn_once(const Message& warning) {
  if (!std::exchange(warned_, true)) warn_(warning);
}

// A JPEG's packet ends where a further picture begins, and a PNG's at its last chunk.
void FfmpegStills::keep_file(ByteSpan packet) {
  if ((is_bare_jpeg_ || codec_ == AV_CODEC_ID_PNG) && address_.kind == Address::Kind::kFile) {
    ImageFile file(address_, {});
    constexpr std::uint64_t kLargestPhotograph = 1 << 28;
    if (file.size() > packet.size() && file.size() <= kLargestPhotograph) file_ = file.whole();
  }
  if (!file_) file_ = std::make_shared<ByteVector>(packet.begin(), packet.end());
  has_extras_ = !extra_pictures(*file_).empty();
}

bool FfmpegStills::admits(const AVPacket& packet) {
  const ByteSpan bytes(packet.data, packet.size);
  if (file_ && codec_ == AV_CODEC_ID_PNG && !has_at(bytes, 1, "PNG")) return false;
  if (is_still_ && !file_) keep_file(bytes);
  if (!is_bare_jpeg_) return true;
  const std::size_t start = std::exchange(position_, position_ + bytes.size());
  const bool is_frame = has_extras_ ? start == 0 : std::ranges::count(announced_, start, &IndexedPicture::start) == 0;
  // What follows a still's end may be anything.
  if (is_frame && (!is_still_ || start == 0) && !jpeg_end(bytes)) damaged_ = true;
  // A motion clip falls into packets wherever its bytes look like a picture's start.
  if (has_extras_ || !is_frame) return is_frame;
  announced_ = indexed_pictures(bytes);
  // Only in a still's own file was it possible to see whether they are there. The reader may never get to them.
  const bool seen_whole = is_still_ && address_.kind == Address::Kind::kFile;
  if (!seen_whole && !std::ranges::all_of(announced_, &IndexedPicture::is_preview)) {
    warn_once(fmt::format("{}: a gain map, depth map or second view is left out", address_.name));
  }
  position_ = bytes.size();
  return true;
}

void FfmpegStills::restart() {
  announced_.clear();
  position_ = 0;
}

ff::FramePtr FfmpegStills::complete(ff::FramePtr picture) {
  if ((format_of(*picture).flags & AV_PIX_FMT_FLAG_FLOAT) != 0) picture = quantised(*picture);
  if (!file_) return picture;
  StillOrigin origin{
      .file = file_, .dots_per_metre = dots_per_metre(*file_), .orientation = photo_orientation(*file_).value_or(1)};
  // Such as EXR's attributes. In other formats these only repeat the tags.
  for (const auto& [key, value] :
       codec_ == AV_CODEC_ID_EXR || codec_ == AV_CODEC_ID_DPX ? entries_of(picture->metadata) : TagList()) {
    if (key != "writer" && !trimmed(value).empty()) origin.unread.push_back("the tag " + printable(key));
  }
  const bool is_turned = av_frame_get_side_data(picture.get(), AV_FRAME_DATA_DISPLAYMATRIX) != nullptr;
  if (!is_turned && origin.orientation != 1) set_orientation(*picture, origin.orientation);
  ff::attach_still_origin(*picture, std::move(origin));
  if (const std::optional<Colour> stated = png_code_points(*file_)) ff::set_colour_codes(*picture, *stated);
  return picture;
}

ff::FramePtr FfmpegStills::quantised(const AVFrame& picture) {
  const AVPixFmtDescriptor& format = format_of(picture);
  // The formats for stills hold linear light by custom. Samples that a profile describes must stay as they are.
  const bool is_video = codec_ == AV_CODEC_ID_RAWVIDEO || codec_ == AV_CODEC_ID_FFV1;
  const bool linear =
      (picture.color_trc == AVCOL_TRC_LINEAR || (picture.color_trc == AVCOL_TRC_UNSPECIFIED && !is_video)) &&
      av_frame_get_side_data(&picture, AV_FRAME_DATA_ICC_PROFILE) == nullptr;
  const FloatPicture floats{
      .width = picture.width,
      .height = picture.height,
      .grey = format.nb_components < 3,
      .alpha = format.nb_components % 2 == 0,
      .premultiplied = codec_ == AV_CODEC_ID_EXR,
      .linear = linear,
      .read_row = [&](int channel, int y, std::span<float> row) { read_float_row(picture, format, channel, y, row); }};
  ff::FramePtr result =
      ff::to_av_frame(quantise(floats, address_.name, [this](const Message& warning) { warn_once(warning); }));
  ff::check(av_frame_copy_props(result.get(), &picture), "hold a picture");
  result->color_range = AVCOL_RANGE_JPEG;
  if (linear) result->color_trc = AVCOL_TRC_IEC61966_2_1;
  if (linear && picture.color_primaries == AVCOL_PRI_UNSPECIFIED) result->color_primaries = AVCOL_PRI_BT709;
  return result;
}

}  // namespace whet
