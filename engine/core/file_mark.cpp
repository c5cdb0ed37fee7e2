#include "core/file_mark.h"

#include <fcntl.h>

namespace whet {
namespace {

struct flock lock_for(std::uint32_t mark, short type) {
  constexpr off_t kPastAnyFile = off_t{1} << 62;
  return {.l_type = type, .l_whence = SEEK_SET, .l_start = kPastAnyFile + mark, .l_len = 1};
}

}  // namespace

void mark_file(int descriptor, std::uint32_t mark) {
  struct flock lock = lock_for(mark, F_RDLCK);
  fcntl(descriptor, F_OFD_SETLK, &lock);
}

bool marked_by_another(int descriptor, std::uint32_t mark) {
  struct flock lock = lock_for(mark, F_WRLCK);
  return fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

}  // namespace whet
