#include "media/input/address.h"

#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "core/error.h"
#include "core/text.h"

namespace whet {
namespace {

constexpr unsigned kVideoForLinuxMajor = 81;
constexpr std::size_t kLongestName = 4096;
constexpr std::array<std::string_view, 10> kSchemes{"http",  "https", "rtsp", "rtsps", "rtmp",
                                                    "rtmps", "rtp",   "srt",  "tcp",   "udp"};

Address existing_file(const std::string& input, const struct stat& status) {
  const std::string name = printable(input, kLongestName);
  if (S_ISDIR(status.st_mode)) throw Error("{}: this is a folder; name a video file in it", name);
  if (access(input.c_str(), R_OK) != 0) throw Error("{}: you may not read it; check its permissions", name);
  if (!S_ISREG(status.st_mode)) return {Address::Kind::kPipe, input, name};
  if (status.st_size == 0) throw Error("{}: the file is empty; copy or download it again", name);
  return {Address::Kind::kFile, input, name};
}

}  // namespace

bool is_video_node(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) return path.starts_with("/dev/video") || path.starts_with("/dev/v4l/");
  return S_ISCHR(status.st_mode) && major(status.st_rdev) == kVideoForLinuxMajor;
}

Address resolve_input(const std::string& input) {
  if (is_video_node(input)) return {Address::Kind::kCamera, input, printable(input, kLongestName)};
  struct stat status{};
  const bool exists = stat(input.c_str(), &status) == 0;
  const int cause = errno;
  // A folder is no video, so one called "demo" does not hide the demo.
  if (!exists || S_ISDIR(status.st_mode)) {
    if (is_pipewire_input(input)) return {Address::Kind::kCamera, input, printable(input, kLongestName)};
    if (input == "demo") return {Address::Kind::kDemo, "", input};
    if (input == "-") return {Address::Kind::kPipe, "", "standard input"};
  }
  if (exists) return existing_file(input, status);
  const std::string name = printable(without_secrets(input), kLongestName);
  if (const std::size_t end = input.find("://"); end != std::string::npos) {
    const std::string scheme = lower_case(input.substr(0, end));
    if (std::ranges::count(kSchemes, scheme) == 0) {
      throw Error("{}: there is no such file, and a stream starts with {}", name, alternatives(kSchemes));
    }
    return {Address::Kind::kUrl, scheme + input.substr(end), name};
  }
  throw Error("{}: {}; check the name", name, std::generic_category().message(cause));
}

}  // namespace whet
