// What an INPUT word means.
#pragma once

#include <cstdint>
#include <string>

#include "media/input/url_secrets.h"  // without_secrets(), for whoever shows or stores an INPUT

namespace whet {

struct Address {
  enum class Kind : std::uint8_t { kFile, kPipe, kCamera, kUrl, kDemo };

  Kind kind = Kind::kFile;
  std::string location;  // the path or URL; empty for standard input
  std::string name;      // safe to show
};

// A V4L2 node, or a name that only one would have.
bool is_video_node(const std::string& path);

inline constexpr std::string_view kPipeWireInput = "pipewire:";
inline bool is_pipewire_input(std::string_view input) { return input.starts_with(kPipeWireInput); }

// Throws Error for a file that is missing, empty, unreadable or a folder.
Address resolve_input(const std::string& input);

}  // namespace whet
