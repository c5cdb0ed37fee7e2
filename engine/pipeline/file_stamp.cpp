#include "pipeline/file_stamp.h"

#include <sys/stat.h>

namespace whet {

std::optional<FileStamp> stamp_of(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  // Unsigned, since a file can claim any date.
  const std::uint64_t modified =
      static_cast<std::uint64_t>(status.st_mtim.tv_sec) * 1'000'000'000 + status.st_mtim.tv_nsec;
  return FileStamp{.identity = {.device = status.st_dev, .inode = status.st_ino},
                   .modified = static_cast<std::int64_t>(modified),
                   .bytes = status.st_size};
}

}  // namespace whet
