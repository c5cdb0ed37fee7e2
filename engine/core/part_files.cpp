#include "core/part_files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/utsname.h>

#include <ctime>
#include <random>

#include "core/descriptor.h"
#include "core/file_mark.h"

namespace whet {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kPrefix = ".whet-";
constexpr std::string_view kSuffix = ".part";
constexpr std::uint32_t kInUse = 0;

std::string prefix_of_this_machine() {
  utsname machine{};
  uname(&machine);
  return fmt::format("{}{:016x}-", kPrefix, std::hash<std::string_view>()(machine.nodename));
}

bool is_abandoned(const fs::path& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
  struct stat status{};
  if (!file || fstat(file.get(), &status) != 0 || !S_ISREG(status.st_mode)) return false;
  if (marked_by_another(file.get(), kInUse)) return false;
  // Another machine's mark may not reach this one, and a file has none in the instant after it is made.
  constexpr std::time_t kInstant = 5;
  constexpr std::time_t kLongSilence = 3600;
  const std::time_t silence = std::time(nullptr) - status.st_mtime;
  if (!path.filename().string().starts_with(prefix_of_this_machine())) return silence > kLongSilence;
  return status.st_size > 0 || silence > kInstant;
}

}  // namespace

fs::path part_file_beside(const fs::path& target) {
  std::random_device random;
  return target.parent_path() / fmt::format("{}{:08x}{:08x}{}", prefix_of_this_machine(), random(), random(), kSuffix);
}

void mark_part_file_in_use(int descriptor) { mark_file(descriptor, kInUse); }

void remove_abandoned_part_files(const fs::path& folder) {
  std::error_code failure;
  for (fs::directory_iterator entry(folder, failure), end; !failure && entry != end; entry.increment(failure)) {
    const std::string name = entry->path().filename().string();
    if (name.starts_with(kPrefix) && name.ends_with(kSuffix) && is_abandoned(entry->path())) {
      unlink(entry->path().c_str());
    }
  }
}

}  // namespace whet
