#include "media/output/still_headers.h"

extern "C" {
#include <libavutil/crc.h>
}

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>

namespace whet {
namespace {

using Bytes = std::span<const std::uint8_t>;

constexpr double kMetresInAnInch = 0.0254;
// A PNG chunk is a length, a name, its data and a checksum.
constexpr std::size_t kChunkData = 8;
constexpr std::size_t kChunkOverhead = 12;
// In a JPEG that starts with a JFIF segment: the unit, and then the two densities.
constexpr std::size_t kJfifUnit = 13;

bool has_at(Bytes file, std::size_t at, std::string_view text) {
  return file.size() >= at + text.size() && std::ranges::equal(file.subspan(at, text.size()), text);
}

std::uint32_t big_endian(Bytes bytes) {
  std::uint32_t value = 0;
  for (const std::uint8_t byte : bytes) value = value << 8 | byte;
  return value;
}

void set_big_endian(std::span<std::uint8_t> bytes, std::uint32_t value) {
  for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte, value >>= 8) *byte = static_cast<std::uint8_t>(value);
}

bool is_jfif(Bytes file) { return file.size() >= kJfifUnit + 5 && file[3] == 0xE0 && has_at(file, 6, "JFIF"); }

// The whole chunk. Empty unless the file is a PNG that has it, with at least that much data.
Bytes png_chunk(Bytes file, std::string_view name, std::size_t least_data = 0) {
  constexpr std::size_t kSignatureBytes = 8;
  if (!has_at(file, 1, "PNG")) return {};
  for (std::size_t at = kSignatureBytes; at + kChunkOverhead <= file.size();) {
    const std::size_t size = kChunkOverhead + big_endian(file.subspan(at, 4));
    if (size > file.size() - at) break;
    if (has_at(file, at + 4, name) && size >= kChunkOverhead + least_data) return file.subspan(at, size);
    at += size;
  }
  return {};
}

// A still is written with square pixels, at the finer of its two resolutions.
std::optional<double> dots_per_metre(Bytes file) {
  if (is_jfif(file) && (file[kJfifUnit] == 1 || file[kJfifUnit] == 2)) {
    const double dots =
        std::max(big_endian(file.subspan(kJfifUnit + 1, 2)), big_endian(file.subspan(kJfifUnit + 3, 2)));
    return dots / (file[kJfifUnit] == 1 ? kMetresInAnInch : 0.01);
  }
  const Bytes chunk = png_chunk(file, "pHYs", 9);
  if (chunk.empty() || chunk[kChunkData + 8] != 1) return std::nullopt;
  return std::max(big_endian(chunk.subspan(kChunkData, 4)), big_endian(chunk.subspan(kChunkData + 4, 4)));
}

void set_dots_per_metre(std::span<std::uint8_t> file, double dots) {
  if (is_jfif(file)) {
    file[kJfifUnit] = 1;
    const auto per_inch = static_cast<std::uint32_t>(std::clamp(std::lround(dots * kMetresInAnInch), 1L, 0xFFFFL));
    for (const std::size_t at : {kJfifUnit + 1, kJfifUnit + 3}) set_big_endian(file.subspan(at, 2), per_inch);
  } else if (const Bytes found = png_chunk(file, "pHYs", 9); !found.empty()) {
    const auto chunk = file.subspan(found.data() - file.data(), found.size());
    for (const std::size_t at : {kChunkData, kChunkData + 4}) set_big_endian(chunk.subspan(at, 4), std::lround(dots));
    chunk[kChunkData + 8] = 1;
    const Bytes summed = chunk.subspan(4, chunk.size() - 8);
    set_big_endian(chunk.last(4), ~av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), ~0U, summed.data(), summed.size()));
  }
}

}  // namespace

std::vector<std::uint8_t> with_still_headers(Bytes written, Bytes original) {
  std::vector<std::uint8_t> file(written.begin(), written.end());
  if (const std::optional<double> dots = dots_per_metre(original)) set_dots_per_metre(file, *dots);
  const Bytes first = png_chunk(written, "IHDR");
  if (first.empty()) return file;
  const std::ptrdiff_t after_first = first.data() - written.data() + std::ssize(first);
  for (const char* name : {"sRGB", "cHRM", "gAMA"}) {
    const Bytes chunk = png_chunk(original, name);
    if (png_chunk(written, name).empty()) file.insert(file.begin() + after_first, chunk.begin(), chunk.end());
  }
  return file;
}

bool has_own_gamma(Bytes file) {
  const Bytes gamma = png_chunk(file, "gAMA", 4);
  if (gamma.empty() || !png_chunk(file, "sRGB").empty() || !png_chunk(file, "iCCP").empty()) return false;
  return std::abs(big_endian(gamma.subspan(kChunkData, 4)) / 1e5 - 1 / 2.2) > 0.02;
}

}  // namespace whet
