// Tells whether two names are one file, and whether a file has been written since it was last seen.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>

namespace whet {

struct FileIdentity {
  std::uint64_t device = 0;
  std::uint64_t inode = 0;

  std::strong_ordering operator<=>(const FileIdentity&) const = default;
};

struct FileStamp {
  FileIdentity identity;
  std::int64_t modified = 0;  // in nanoseconds
  std::int64_t bytes = 0;
};

// Links are followed. Nothing unless it is an ordinary file.
std::optional<FileStamp> stamp_of(const std::string& path);

}  // namespace whet
