// The containers and codecs that Whet writes, and which go together.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/notify.h"

namespace whet {

// The first six can be asked for; the others come with their container.
enum class Codec : std::uint8_t { kH264, kHevc, kAv1, kVp9, kProres, kFfv1, kRaw, kPng, kJpeg, kWebp, kTiff };
inline constexpr std::array<std::string_view, 6> kCodecNames{"h264", "hevc", "av1", "vp9", "prores", "ffv1"};

enum class Speed : std::uint8_t { kFast, kBalanced, kBest };
inline constexpr std::array<std::string_view, 3> kSpeedNames{"fast", "balanced", "best"};

enum class EncoderKind : std::uint8_t { kSoftware, kHardware };
inline constexpr std::array<std::string_view, 2> kEncoderKindNames{"software", "hardware"};

inline constexpr int kHighestQuality = 100;
inline constexpr int kSendingQuality = 85;

struct Encoding {
  std::optional<Codec> codec;  // default: the container's first, but HEVC for H.264 above 8 bits
  std::optional<int> crf;      // default: visually lossless
  std::optional<int> quality;  // of a JPEG or WebP, from 1 up, on libjpeg's scale; it wins over `crf`
  Speed speed = Speed::kBalanced;
  EncoderKind encoder = EncoderKind::kSoftware;
  bool for_sending = false;  // the defaults become those of a small file that plays anywhere
};

struct Container {
  std::string_view extension;   // without the dot
  const char* muxer = nullptr;  // null for a still
  std::vector<Codec> codecs;    // the usual one first
  bool still = false;

  bool is_quicktime() const { return extension == "mp4" || extension == "mov"; }
  bool is_matroska() const { return extension == "mkv" || extension == "webm"; }
};

std::span<const Container> containers();
std::string_view name_of(Codec codec);
// The worst quality that the codec takes, or nothing if it has no such setting.
std::optional<int> highest_crf(Codec codec);
// For a codec that has one: the rate factor at which it is visually lossless, the one for sending, and the one past
// which its blocks and smears are plain to anyone.
int usual_crf(Codec codec);
int sending_crf(Codec codec);
int coarse_crf(Codec codec);
bool takes_fractional_crf(Codec codec);
// Whether Encoding::quality applies.
bool takes_quality(Codec codec);
void warn_of_idle_quality(Codec codec, const Encoding& encoding, const Notify& warn);

// The extensions by which a file is taken for a video or a still, in lower case and without the dot.
std::span<const std::string_view> video_extensions();
std::span<const std::string_view> still_extensions();
bool is_named_like_video(std::string_view name);
bool is_named_like_still(std::string_view name);

// The container that a name's extension picks, or null if Whet does not write it.
const Container* find_container(std::string_view name);

// These throw UsageError. "-" is Y4M.
const Container& container_for(std::string_view output);
Codec choose_codec(const Container& container, const Encoding& encoding, int depth);

}  // namespace whet
