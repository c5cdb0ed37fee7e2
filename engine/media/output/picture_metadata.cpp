#include "media/output/picture_metadata.h"

extern "C" {
#include <libavutil/dovi_meta.h>
}

#include <algorithm>

#include "media/ffmpeg/frames.h"
#include "media/ffmpeg/versions.h"
#include "media/output/hdr10_plus.h"
#include "media/tags/ambient_light.h"

namespace whet {
namespace {

using Bytes = std::vector<std::uint8_t>;

constexpr int kFirstNonSliceUnit = 32;
constexpr int kPrefixMessageUnit = 39;
constexpr int kDolbyVisionUnit = 62;
constexpr std::uint8_t kRegisteredMessage = 4;  // user data registered by ITU-T T.35

void start_unit(Bytes& units, int type) {
  units.insert(units.end(), {0, 0, 1, static_cast<std::uint8_t>(type << 1), 1});
}

// An SEI message.
void add_message(Bytes& units, std::uint8_t type, const Bytes& payload) {
  Bytes message{type};
  message.insert(message.end(), payload.size() / 255, 255);
  message.push_back(payload.size() % 255);
  message.insert(message.end(), payload.begin(), payload.end());
  message.push_back(0x80);
  start_unit(units, kPrefixMessageUnit);
  for (const std::uint8_t byte : message) {
    // Nothing inside a unit may look like a start code.
    if (byte <= 3 && units.end()[-1] == 0 && units.end()[-2] == 0) units.push_back(3);
    units.push_back(byte);
  }
}

// ATSC A/53 wraps up to 31 triples of caption bytes.
Bytes caption_message(std::span<const std::uint8_t> triples) {
  const auto count = static_cast<std::uint8_t>(std::min<std::size_t>(triples.size() / 3, 31));
  Bytes message{0xB5, 0x00, 0x31, 'G', 'A', '9', '4', 3, static_cast<std::uint8_t>(0x40 | count), 0xFF};
  message.insert(message.end(), triples.begin(), triples.begin() + 3 * count);
  message.push_back(0xFF);
  return message;
}

// Where its start code begins, with any zero before it.
std::size_t first_slice(std::span<const std::uint8_t> units) {
  for (std::size_t at = 0; at + 3 < units.size(); ++at) {
    if (units[at] == 0 && units[at + 1] == 0 && units[at + 2] == 1 && units[at + 3] >> 1 < kFirstNonSliceUnit) {
      return at > 0 && units[at - 1] == 0 ? at - 1 : at;
    }
  }
  return 0;
}

void insert(AVPacket& packet, std::size_t at, const Bytes& bytes) {
  if (bytes.empty()) return;
  const int old_size = packet.size;
  ff::check(av_grow_packet(&packet, static_cast<int>(bytes.size())), "keep a picture's metadata");
  ff::check(av_packet_make_writable(&packet), "keep a picture's metadata");
  std::copy_backward(packet.data + at, packet.data + old_size, packet.data + packet.size);
  std::ranges::copy(bytes, packet.data + at);
}

}  // namespace

PictureMetadata::PictureMetadata(const WriterOptions& options, const Container& container, Codec codec,
                                 const Frame& first, std::string_view ambient_light)
    : options_(options), codec_(codec), keeps_dolby_vision_(codec == Codec::kHevc) {
  if (!ambient_light.empty())
    add_message(for_key_frames_, kAmbientLightMessage, {ambient_light.begin(), ambient_light.end()});
  if (options.side_streams) choose_dolby_vision(options.side_streams->video, container, first);
}

void PictureMetadata::choose_dolby_vision(const StreamDescription& input, const Container& container,
                                          const Frame& first) {
  const auto record =
      std::ranges::find(input.side_data, AV_PKT_DATA_DOVI_CONF, [](const auto& kept) { return kept.first; });
  AVDOVIDecoderConfigurationRecord stated{};
  if (record == input.side_data.end() || record->second.size() < sizeof stated) return;
  std::memcpy(&stated, record->second.data(), sizeof stated);
  // Conversion to SDR does all that was asked, if the picture beneath is an ordinary one.
  if (options_.sdr && stated.dv_bl_signal_compatibility_id != 0) return;
  // FFmpeg hands over neither a second layer nor the metadata of other codecs than HEVC.
  const bool complete = stated.el_present_flag == 0 && !ff::side_data_of(first, AV_FRAME_DATA_DOVI_RPU_BUFFER).empty();
  keeps_dolby_vision_ &= complete && container.extension != "mov";
  if (keeps_dolby_vision_) {
    dolby_vision_record_ = record->second;
    return;
  }
  warn_once({fmt::format("Dolby Vision is left out, {}{}",
                         stated.dv_bl_signal_compatibility_id == 0 ? "and the colours will be wrong without it"
                                                                   : "and the picture beneath it is kept",
                         complete ? "; the codec hevc in .mp4 or .mkv keeps both" : ""),
             complete ? Remedy::kCodec : Remedy::kNone});
}

void PictureMetadata::describe(AVStream& stream) const {
  if (!dolby_vision_record_.empty()) ff::add_side_data(stream, AV_PKT_DATA_DOVI_CONF, dolby_vision_record_);
}

void PictureMetadata::warn_once(const Message& warning) {
  if (warnings_.insert(warning.text).second) options_.warn(warning);
}

void PictureMetadata::remember(const Frame& frame, std::int64_t time) {
  const auto captions = ff::side_data_of(frame, AV_FRAME_DATA_A53_CC);
  const auto hdr10_plus = ff::side_data_of(frame, AV_FRAME_DATA_DYNAMIC_HDR_PLUS);
  const auto dolby_vision = ff::side_data_of(frame, AV_FRAME_DATA_DOVI_RPU_BUFFER);
  if (codec_ != Codec::kHevc) {
    // x264 takes captions from the frame.
    if (!captions.empty() && codec_ != Codec::kH264)
      warn_once({"closed captions are left out; the codec h264 keeps them", Remedy::kCodec});
    if (!hdr10_plus.empty())
      warn_once({"HDR10+ is left out, and the picture beneath it is kept; the codec hevc keeps both", Remedy::kCodec});
    return;
  }
  Units& units = waiting_[time];
  if (!captions.empty()) add_message(units.before_slices, kRegisteredMessage, caption_message(captions));
  if (!hdr10_plus.empty()) {
    const Bytes message = hdr10_plus_message(*reinterpret_cast<const AVDynamicHDRPlus*>(hdr10_plus.data()));
    if (message.empty()) {
      warn_once("HDR10+ with several windows is left out, and the picture beneath it is kept");
    } else {
      add_message(units.before_slices, kRegisteredMessage, message);
    }
  }
  if (!dolby_vision.empty() && keeps_dolby_vision_) {
    start_unit(units.after_slices, kDolbyVisionUnit);
    // It comes as it was coded.
    units.after_slices.insert(units.after_slices.end(), dolby_vision.begin(), dolby_vision.end());
  }
}

void PictureMetadata::restore(AVPacket& packet) {
  const auto units = waiting_.extract(packet.pts);
  if (!units) return;
  Bytes& before = units.mapped().before_slices;
  if ((packet.flags & AV_PKT_FLAG_KEY) != 0)
    before.insert(before.end(), for_key_frames_.begin(), for_key_frames_.end());
  insert(packet, first_slice({packet.data, static_cast<std::size_t>(packet.size)}), before);
  insert(packet, packet.size, units.mapped().after_slices);
}

}  // namespace whet
