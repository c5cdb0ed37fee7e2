// Every encoder that Whet writes pictures with, software and hardware alike, each described once.
#pragma once

extern "C" {
#include <libavutil/hwcontext.h>
}

#include <array>
#include <climits>
#include <span>
#include <vector>

#include "media/ffmpeg/handles.h"
#include "media/output_format.h"

namespace whet {

// What an encoder is opened for.
struct EncoderUse {
  Encoding encoding;
  Rational frame_rate{.numerator = 30};
  bool recording = false;  // it must keep up, and hold back no frames that a crash would lose
  bool thrifty = false;    // the file's size counts for more than its finest grain
  double crf = 0;          // on the codec's scale
  // A ceiling for the bits a second, which a scene may exceed by `burst` bits. Zero for none.
  double most_bits = 0;
  double burst = 0;
};

struct QualityScale {
  const char* option = nullptr;
  int lowest = 0;
  int highest = 0;  // the worst; zero for no scale at all
  int usual = 0;    // visually lossless
  int for_sending = 0;
  int coarse = 0;
  bool has_fractions = false;
};

// An option's value for each Speed.
struct Efforts {
  const char* option = nullptr;
  std::array<const char*, 3> for_files{};
  std::array<const char*, 3> for_recordings{};
};

// A side that is too short, or no multiple, is padded.
struct SideLimits {
  int shortest = 1;
  int multiple = 1;
  int longest = INT_MAX;
};

struct EncoderSpec {
  const char* name = nullptr;  // FFmpeg's; null for a still, whose writer has its own
  Codec codec = Codec::kH264;
  std::string_view hardware;                      // its interface's name; empty for software
  AVHWDeviceType device = AV_HWDEVICE_TYPE_NONE;  // to which each picture must be uploaded
  std::vector<std::string_view> containers;
  std::array<AVPixelFormat, 2> formats{AV_PIX_FMT_YUV420P, AV_PIX_FMT_YUV420P10};  // for 8 bits, and for more
  // In their place, for one that follows the picture's own form.
  AVPixelFormat (*closest_format)(const Frame& first, const Container& container, const Encoding& encoding) = nullptr;
  QualityScale quality;
  Efforts efforts;
  SideLimits sides;
  bool marks_fields = false;
  // Null if it takes anything that its codec holds. Otherwise a later row takes the rest.
  bool (*suits)(const Frame& first, const EncoderUse& use) = nullptr;
  // Sets whatever other options it needs.
  void (*tune)(const EncoderUse& use, const AVFrame& first, ff::Dictionary& options) = nullptr;

  AVPixelFormat format_for(const Frame& first, const Container& container, const Encoding& encoding) const;
  int padded_side(int side) const;
};

// In the order in which they are tried.
std::span<const EncoderSpec> encoders();
// The one in software that takes anything. Its quality scale is the codec's.
const EncoderSpec& general_encoder(Codec codec);

}  // namespace whet
