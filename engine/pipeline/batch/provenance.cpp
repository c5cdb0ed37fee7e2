#include "pipeline/batch/provenance.h"

#include <fcntl.h>
#include <sys/xattr.h>

#include <array>
#include <filesystem>
#include <fstream>

#include "core/descriptor.h"
#include "media/file_reader.h"

namespace whet {
namespace {

constexpr const char* kAttribute = "user.whet.source";

std::filesystem::path note_beside(const std::filesystem::path& result) {
  return result.parent_path() / ".whet-sources" / result.filename();
}

// A note outlives its result, so it holds only for a file of this size.
std::uintmax_t size_of_result(const std::string& result) {
  std::error_code missing;
  return std::filesystem::file_size(result, missing);
}

}  // namespace

std::optional<std::string> fingerprint_of(const std::string& input) {
  constexpr std::uint64_t kSamples = 8;
  constexpr std::uint64_t kSampleBytes = 16 << 10;
  const Descriptor file(open(input.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (!file) return std::nullopt;
  const std::uint64_t length = length_of(file.get());
  const ReadAt read = reader_of(file.get(), input);
  const std::uint64_t last = length - std::min(length, kSampleBytes);
  // FNV-1a, which unlike std::hash is the same in every build.
  std::uint64_t hash = 0xCBF29CE484222325;
  for (std::uint64_t sample = 0; sample < (last > 0 ? kSamples : 1); ++sample) {
    for (const char byte : read(last * sample / (kSamples - 1), kSampleBytes)) {
      hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001B3;
    }
  }
  return fmt::format("{}-{:016x}", length, hash);
}

void note_source(const std::string& result, const std::string& fingerprint) {
  if (setxattr(result.c_str(), kAttribute, fingerprint.data(), fingerprint.size(), 0) == 0 || errno != ENOTSUP) return;
  // The result is complete, so failing here would gain nothing.
  std::error_code ignored;
  std::filesystem::create_directory(note_beside(result).parent_path(), ignored);
  std::ofstream(note_beside(result)) << fingerprint << ' ' << size_of_result(result) << '\n';
}

std::optional<std::string> noted_source(const std::string& result) {
  std::array<char, 64> text{};
  const ssize_t size = getxattr(result.c_str(), kAttribute, text.data(), text.size());
  if (size > 0) return std::string(text.data(), size);
  std::string fingerprint;
  std::uintmax_t bytes = 0;
  std::ifstream note(note_beside(result));
  return note >> fingerprint >> bytes && bytes == size_of_result(result) ? std::optional(fingerprint) : std::nullopt;
}

}  // namespace whet
