#include "pipeline/file_date.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <system_error>

namespace whet {

FileDate::FileDate(const std::string& input, Notify warn) : warn_(std::move(warn)) {
  struct stat status{};
  if (stat(input.c_str(), &status) == 0 && S_ISREG(status.st_mode)) {
    modified_ = status.st_mtim;
  } else {
    warn_("the input is not a file, so it has no date to keep");
  }
}

void FileDate::give_to(const PendingFile& file) {
  if (!modified_) return;
  const std::array<std::timespec, 2> read_and_modified{{{.tv_nsec = UTIME_OMIT}, *modified_}};
  if (futimens(file.descriptor(), read_and_modified.data()) == 0) return;
  warn_("the result's disk does not take the input's date: " + std::generic_category().message(errno));
  modified_.reset();
}

}  // namespace whet
