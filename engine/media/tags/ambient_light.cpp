#include "media/tags/ambient_light.h"

#include "media/tags/escaped_units.h"

namespace whet {
namespace {

// A message's type and size are each a sum of bytes, of which all but the last are 255.
std::size_t take_sum(std::string_view& rest) {
  std::size_t sum = 0;
  for (std::uint8_t byte = 255; byte == 255 && !rest.empty(); rest.remove_prefix(1)) {
    byte = static_cast<std::uint8_t>(rest.front());
    sum += byte;
  }
  return sum;
}

}  // namespace

std::string ambient_light_in_hevc(std::string_view units) {
  constexpr std::string_view kPrefixMessageHeader = "\x4e\x01";
  constexpr std::size_t kMostBytes = 8192;
  units = units.substr(0, kMostBytes);
  for (std::size_t at = 0; (at = units.find(kPrefixMessageHeader, at)) != std::string_view::npos;) {
    at += kPrefixMessageHeader.size();
    const std::string messages = unescaped(units.substr(at, 512));
    for (std::string_view rest = messages; !rest.empty() && rest.front() != '\x80';) {
      const std::size_t type = take_sum(rest);
      const std::size_t size = take_sum(rest);
      if (size > rest.size()) break;
      if (type == kAmbientLightMessage && size == kAmbientLightBytes) return std::string(rest.substr(0, size));
      rest.remove_prefix(size);
    }
  }
  return {};
}

}  // namespace whet
