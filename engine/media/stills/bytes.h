// Looking into a picture's file.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace whet {

using ByteSpan = std::span<const std::uint8_t>;
using ByteVector = std::vector<std::uint8_t>;

inline std::string_view as_text(ByteSpan bytes) { return {reinterpret_cast<const char*>(bytes.data()), bytes.size()}; }

inline ByteSpan as_bytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

// As much of that stretch as there is.
inline ByteSpan part_of(ByteSpan bytes, std::size_t at, std::size_t size = SIZE_MAX) {
  return at < bytes.size() ? bytes.subspan(at, size < bytes.size() - at ? size : bytes.size() - at) : ByteSpan();
}

inline bool has_at(ByteSpan bytes, std::size_t at, std::string_view text) {
  return as_text(part_of(bytes, at)).starts_with(text);
}

inline bool contains(ByteSpan bytes, std::string_view text) {
  return as_text(bytes).find(text) != std::string_view::npos;
}

inline std::uint32_t big_endian(ByteSpan bytes) {
  std::uint32_t value = 0;
  for (const std::uint8_t byte : bytes) value = value << 8 | byte;
  return value;
}

inline std::string big_endian_text(std::uint64_t value, int count) {
  std::string bytes;
  while (count-- > 0) bytes += static_cast<char>(value >> 8 * count);
  return bytes;
}

inline std::uint32_t little_endian(ByteSpan bytes) {
  std::uint32_t value = 0;
  for (std::size_t i = bytes.size(); i > 0; --i) value = value << 8 | bytes[i - 1];
  return value;
}

}  // namespace whet
