#include "pipeline/input_watch.h"

#include <fcntl.h>
#include <sys/vfs.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>

#include "core/descriptor.h"
#include "core/error.h"
#include "core/sleep.h"

namespace whet {
namespace {

using namespace std::chrono_literals;

constexpr std::chrono::milliseconds kLongestPause = 1s;
// NFS and SMB refuse a lease that their server has not granted, whoever has the file open.
constexpr std::array<std::uint32_t, 3> kNetworkDisks{0x6969, 0xFF534D42, 0xFE534D42};

[[noreturn]] void refuse_unfinished(const std::string& input) {
  throw Error("{}: it is still being written, or has changed meanwhile; try again once it is complete", input);
}

// The kernel grants no lease on such a file. It tells only the file's owner, and only of this machine's programs.
bool is_open_for_writing(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  // A writer that came while the lease is held would otherwise end this program with SIGIO.
  if (!file || fcntl(file.get(), F_SETSIG, SIGURG) != 0) return false;
  struct statfs disk{};
  if (fstatfs(file.get(), &disk) != 0 || std::ranges::count(kNetworkDisks, static_cast<std::uint32_t>(disk.f_type)) > 0)
    return false;
  return fcntl(file.get(), F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;
}

std::chrono::milliseconds age_of(const FileStamp& file) {
  const auto now =
      std::chrono::duration_cast<std::chrono::milliseconds>(std::chrono::system_clock::now().time_since_epoch());
  return now - std::chrono::milliseconds(file.modified / 1'000'000);
}

}  // namespace

InputWatch::InputWatch(std::span<const std::string> inputs) {
  for (const std::string& input : inputs) {
    if (const std::optional<FileStamp> stamp = stamp_of(input)) files_.emplace_back(input, *stamp);
  }
}

void InputWatch::check() const {
  for (const auto& [name, before] : files_) {
    // One that was moved or deleted is still open, and whole.
    const FileStamp now = stamp_of(name).value_or(before);
    if (now.bytes != before.bytes || now.modified != before.modified) refuse_unfinished(name);
  }
}

void InputWatch::check_at_the_end(bool seemed_damaged, const std::stop_token& stop) const {
  check();
  if (files_.empty()) return;
  const auto& [name, newest] =
      *std::ranges::max_element(files_, {}, [](const auto& file) { return file.second.modified; });
  const std::chrono::milliseconds age = age_of(newest);
  const bool is_fresh = age > -kLongestPause && age < kLongestPause;
  if (!is_fresh && !seemed_damaged) return;
  const bool is_open = is_open_for_writing(name);
  if (is_open && seemed_damaged) refuse_unfinished(name);
  if (!is_fresh || (!is_open && !seemed_damaged)) return;
  if (!sleep_for(kLongestPause - age, stop)) throw Cancelled();
  check();
}

}  // namespace whet
