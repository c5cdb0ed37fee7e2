#include "media/file_reader.h"

#include <sys/stat.h>
#include <unistd.h>

namespace whet {

std::uint64_t length_of(int descriptor) {
  struct stat status{};
  return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
}

ReadAt reader_of(int descriptor, std::string name) {
  return [descriptor, length = length_of(descriptor), name = std::move(name)](std::uint64_t offset, std::size_t size) {
    std::string bytes(offset < length ? std::min<std::uint64_t>(size, length - offset) : 0, '\0');
    std::size_t done = 0;
    while (done < bytes.size()) {
      const ssize_t count = pread(descriptor, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
      if (count == 0) break;
      if (count < 0 && errno != EINTR) throw ReadFailure(name, errno);
      done += std::max<ssize_t>(count, 0);
    }
    bytes.resize(done);
    return bytes;
  };
}

}  // namespace whet
