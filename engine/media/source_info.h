// What is known of an input once it is open.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/frame.h"

namespace whet {

enum class SourceKind : std::uint8_t { kClip, kStill, kCamera, kStream, kDemo };

struct SourceInfo {
  std::string name;  // safe to show: a URL's secrets are left out
  SourceKind kind = SourceKind::kClip;
  Rational frame_rate{.numerator = 30};  // nominal: frames keep their own times
  std::optional<double> duration;
  bool seekable = false;
  bool has_sound = false;

  // It goes on whether or not anyone keeps up.
  bool live() const { return kind == SourceKind::kCamera || kind == SourceKind::kStream; }
  // A player can move about in it.
  bool has_timeline() const { return seekable && !live() && kind != SourceKind::kStill; }
  bool operator==(const SourceInfo&) const = default;
};

}  // namespace whet
