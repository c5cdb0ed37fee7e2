// The bytes of H.264's and HEVC's units.
#pragma once

#include <string>
#include <string_view>

namespace whet {

// Without the bytes that keep a unit from looking like a start code.
inline std::string unescaped(std::string_view unit) {
  std::string plain;
  int zeros = 0;
  for (const char byte : unit) {
    if (zeros < 2 || byte != 3) plain += byte;
    zeros = byte == 0 ? zeros + 1 : 0;
  }
  return plain;
}

}  // namespace whet
