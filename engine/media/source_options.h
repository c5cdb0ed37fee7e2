// How an input is to be opened and read.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <stop_token>
#include <string>
#include <string_view>

#include "core/notify.h"

namespace whet {

enum class Deinterlace : std::uint8_t {
  kAuto,  // the frames that are interlaced, whatever their flag says
  kOn,
  kOff,
  kFields,  // a frame for each field
  kFilm,    // undoes 3:2 pull-down
};
inline constexpr std::array<std::string_view, 5> kDeinterlaceNames{"auto", "on", "off", "fields", "film"};

// What is left at zero or empty is chosen for a smooth, large picture.
struct CameraRequest {
  int width = 0;
  int height = 0;
  double rate = 0;
  std::string pixel_format;

  bool operator==(const CameraRequest&) const = default;
};

struct SourceOptions {
  Deinterlace deinterlace = Deinterlace::kAuto;
  CameraRequest camera;
  bool sequence = false;                      // a %04d in a name stands for the numbers of stills
  double sequence_rate = 25;                  // of those stills, a second
  std::chrono::milliseconds timeout{10'000};  // for a stream or camera that sends nothing
  bool verify_tls = false;                    // refuses a certificate that is not trusted, instead of warning
  Notify warn = [](const Message&) {};
  // Ends any wait in opening, reading or seeking with Cancelled, for good.
  std::stop_token stop;
};

}  // namespace whet
