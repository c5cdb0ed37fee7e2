#include "core/pending_file.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "core/error.h"
#include "core/part_files.h"

namespace whet {
namespace {

namespace fs = std::filesystem;

fs::path descriptor_path(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

int rename_without_replacing(const fs::path& from, const fs::path& to) {
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) return 0;
  if (errno != EINVAL && errno != ENOSYS) return -1;
  // Network file systems lack the flag, but there a link is as safe against another machine.
  if (link(from.c_str(), to.c_str()) == 0) {
    unlink(from.c_str());
    return 0;
  }
  if (access(to.c_str(), F_OK) != 0) return std::rename(from.c_str(), to.c_str());
  errno = EEXIST;
  return -1;
}

std::string_view advice_for(int error_number) {
  switch (error_number) {
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
      return "free some space or write to another disk";
    case ENOENT:
    case ENOTDIR:
      return "check that its folder exists";
    default:
      return "choose another name or folder";
  }
}

}  // namespace

void throw_write_error(std::string_view name, int error_number) {
  if (error_number == EEXIST) throw Error(Remedy::kOverwrite, "{} already exists; choose another name", name);
  throw Error("cannot write {}: {}; {}", name, std::generic_category().message(error_number), advice_for(error_number));
}

PendingFile::PendingFile(const fs::path& path, Existing existing) : name_(path), existing_(existing) {
  std::error_code failure;
  target_ = fs::absolute(path, failure);
  if (!failure) target_ = fs::weakly_canonical(target_, failure);
  if (failure) fail(failure.value());
  check_target();
  create();
  mark_part_file_in_use(file_.get());
}

PendingFile::~PendingFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void PendingFile::fail(int error_number) const { throw_write_error(name_.string(), error_number); }

void PendingFile::check_target() const {
  struct stat status{};
  if (lstat(target_.c_str(), &status) != 0) {
    if (errno != ENOENT) fail(errno);
    return;
  }
  if (S_ISDIR(status.st_mode)) fail(EISDIR);
  if (!S_ISREG(status.st_mode)) throw Error("{} is not an ordinary file; choose another name", name_.string());
  if (existing_ == Existing::kKeep) fail(EEXIST);
  if (access(target_.c_str(), W_OK) != 0) fail(errno);
}

void PendingFile::create() {
  // A file without a name leaves nothing behind, even after a kill.
  file_ = Descriptor(open(target_.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666));
  if (file_ && access(descriptor_path(file_.get()).c_str(), F_OK) == 0) return;
  const fs::path temporary = part_file_beside(target_);
  const int opened = open(temporary.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
  if (opened < 0) fail(errno);
  file_ = Descriptor(opened);
  temporary_ = temporary;
}

fs::path PendingFile::working_path() const { return temporary_.empty() ? descriptor_path(file_.get()) : temporary_; }

void PendingFile::commit() {
  struct stat replaced{};
  if (stat(target_.c_str(), &replaced) == 0) fchmod(file_.get(), replaced.st_mode & 0777);
  if (fsync(file_.get()) != 0 && errno != EINVAL) fail(errno);
  if (temporary_.empty()) {
    const fs::path temporary = part_file_beside(target_);
    if (linkat(AT_FDCWD, working_path().c_str(), AT_FDCWD, temporary.c_str(), AT_SYMLINK_FOLLOW) != 0) fail(errno);
    temporary_ = temporary;
  }
  const int result = existing_ == Existing::kReplace ? std::rename(temporary_.c_str(), target_.c_str())
                                                     : rename_without_replacing(temporary_, target_);
  if (result != 0) fail(errno);
  temporary_.clear();
}

int write_fully(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(written);
  }
  return 0;
}

void write_file_atomically(const fs::path& path, std::string_view content, Existing existing) {
  PendingFile file(path, existing);
  if (const int failure = write_fully(file.descriptor(), content)) throw_write_error(path.string(), failure);
  file.commit();
}

}  // namespace whet
