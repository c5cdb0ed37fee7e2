#include "media/input/container_crop.h"

extern "C" {
#include <libavutil/intreadwrite.h>
}

#include <algorithm>
#include <array>
#include <cmath>

#include "media/ffmpeg/versions.h"

namespace whet {
namespace {

int ordinal_of(const AVFormatContext& format, const AVStream& video) {
  return static_cast<int>(std::count_if(format.streams, format.streams + video.index, [](const AVStream* stream) {
    return stream->codecpar->codec_type == AVMEDIA_TYPE_VIDEO;
  }));
}

// For a transport whose bytes Whet does not see.
std::optional<CropTag> crop_from_ffmpeg(const AVStream& video) {
  for (const AVPacketSideData& entry : ff::side_data_of(video)) {
    if (!ff::is_crop(entry.type) || entry.size < 16) continue;
    const auto margin = [&](int index) { return static_cast<int>(AV_RL32(entry.data + 4 * index)); };
    const CropTag tag{video.codecpar->width, video.codecpar->height, margin(2), margin(0), margin(3), margin(1)};
    if (tag.is_usable()) return tag;
  }
  return std::nullopt;
}

// A display size is meant for the cropped picture. But a tag is often added later, and the size left as it was:
// then it gives the whole picture just the pixels that the codec states, or square ones.
AVRational true_pixel_aspect(const AVStream& video, const CropTag& tag, bool is_for_cropped) {
  const AVRational correction = av_div_q({tag.width, tag.height}, {tag.cropped_width(), tag.cropped_height()});
  const AVRational given = video.sample_aspect_ratio;
  const AVRational if_whole = is_for_cropped ? av_div_q(given, correction) : given;
  const AVRational if_cropped = is_for_cropped ? given : av_mul_q(given, correction);
  // A display size is rounded to whole pixels.
  const double tolerance = 1.0 / tag.cropped_width();
  for (const AVRational reading : {if_cropped, if_whole}) {
    for (const AVRational usual : {video.codecpar->sample_aspect_ratio, AVRational{1, 1}}) {
      if (ff::is_positive(usual) && std::abs(av_q2d(reading) / av_q2d(usual) - 1) < tolerance) return usual;
    }
  }
  return if_cropped;
}

// QuickTime marks the edges of every television format as overscan, whatever they show. Editors keep them.
bool is_overscan(const CropTag& tag) {
  struct Aperture {
    int rows;
    int clean_rows;
    double clean_share_of_width;
  };
  constexpr std::array<Aperture, 5> kTelevision{{{480, 480, 704 / 720.0},
                                                 {486, 480, 704 / 720.0},
                                                 {576, 576, 703 / 720.0},
                                                 {720, 702, 1248 / 1280.0},
                                                 {1080, 1062, 1888 / 1920.0}}};
  const bool is_centred = std::abs(tag.left - tag.right) <= 1 && tag.top == tag.bottom;
  return is_centred && std::ranges::any_of(kTelevision, [&](const Aperture& format) {
           return tag.height == format.rows && tag.cropped_height() == format.clean_rows &&
                  std::abs(tag.cropped_width() - tag.width * format.clean_share_of_width) < 1.5;
         });
}

}  // namespace

void HeaderCopy::add(std::uint64_t offset, std::span<const std::uint8_t> bytes) {
  if (bytes.size() > room_) return;
  room_ -= bytes.size();
  const auto adjoining =
      std::ranges::find(stretches_, offset, [](const auto& one) { return one.first + one.second.size(); });
  std::string& stretch = adjoining != stretches_.end() ? adjoining->second : stretches_[offset];
  if (adjoining != stretches_.end() || stretch.empty()) stretch.append(bytes.begin(), bytes.end());
}

std::string HeaderCopy::read(std::uint64_t offset, std::size_t size) const {
  for (const auto& [begin, bytes] : stretches_) {
    if (begin <= offset && offset + size <= begin + bytes.size()) return bytes.substr(offset - begin, size);
  }
  return {};
}

std::optional<CropTag> take_crop_tag(const AVFormatContext& format, AVStream& video, const ReadAt& read) {
  const std::string_view name = format.iformat->name;
  const bool is_matroska = name.starts_with("matroska");
  if (!is_matroska && !name.starts_with("mov,")) return std::nullopt;
  std::optional<CropTag> tag =
      is_matroska ? matroska_crop(read, ordinal_of(format, video)) : quicktime_crop(read, video.id);
  if (!tag) tag = crop_from_ffmpeg(video);
  if (tag && !is_matroska && is_overscan(*tag)) return std::nullopt;
  if (tag && !tag->states_pixel_aspect && ff::is_positive(video.sample_aspect_ratio)) {
    video.sample_aspect_ratio = true_pixel_aspect(video, *tag, is_matroska && ff::kReadsCropTags);
  }
  return tag;
}

}  // namespace whet
