#include "media/stills/read/image_file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <thread>

#include "core/error.h"
#include "core/limits.h"
#include "core/memory.h"
#include "core/pending_file.h"
#include "core/text.h"
#include "media/file_reader.h"
#include "media/stills/tiff_directories.h"

namespace whet {
namespace {

// False once the writer has gone, so that nothing will be added to what the pipe holds.
bool wait_for_input(int pipe, const std::stop_token& stop) {
  constexpr int kStepMilliseconds = 50;
  pollfd waiting{.fd = pipe, .events = POLLIN};
  while (!stop.stop_requested()) {
    if (poll(&waiting, 1, kStepMilliseconds) > 0) return waiting.revents == POLLIN;
  }
  throw Cancelled();
}

// Copies the pipe's first bytes, and leaves them there for whoever reads it.
std::size_t peek(int pipe, std::span<std::uint8_t> bytes) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return 0;
  const Descriptor out(ends[0]);
  const Descriptor in(ends[1]);
  if (tee(pipe, in.get(), bytes.size(), SPLICE_F_NONBLOCK) <= 0) return 0;
  return std::max<ssize_t>(::read(out.get(), bytes.data(), bytes.size()), 0);
}

// A slow writer's first bytes may come a few at a time, and poll() cannot wait for more than one.
ImageFormat format_in_pipe(int pipe, const std::stop_token& stop) {
  constexpr std::chrono::milliseconds kPause{5};
  std::array<std::uint8_t, kFormatBytes> beginning{};
  while (true) {
    const bool may_grow = wait_for_input(pipe, stop);
    const std::size_t count = peek(pipe, beginning);
    if (count == 0 || count == beginning.size() || !may_grow) return image_format({beginning.data(), count});
    std::this_thread::sleep_for(kPause);
  }
}

}  // namespace

ImageFile::ImageFile(const Address& address, const std::stop_token& stop) : name_(address.name) {
  if (address.kind == Address::Kind::kFile) {
    file_ = Descriptor(open(address.location.c_str(), O_RDONLY | O_CLOEXEC));
  } else if (address.kind == Address::Kind::kPipe && address.location.empty()) {
    file_ = Descriptor(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0));
  }
  struct stat status{};
  if (!file_ || fstat(file_.get(), &status) != 0) return;
  if (S_ISREG(status.st_mode) && lseek(file_.get(), 0, SEEK_CUR) == 0) {
    std::array<std::uint8_t, kFormatBytes> beginning{};
    size_ = status.st_size;
    format_ = image_format({beginning.data(), read(0, beginning)});
    throw_if_unreadable();
  } else if (S_ISFIFO(status.st_mode)) {
    format_ = format_in_pipe(file_.get(), stop);
    if (format_ != ImageFormat::kOther) take_from_pipe(stop);
  }
}

// Into a temporary file, so that no memory is spent before the picture's size is known.
void ImageFile::take_from_pipe(const std::stop_token& stop) {
  constexpr std::string_view kCopy = "a temporary file for the picture";
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> temporary(std::tmpfile(), std::fclose);
  Descriptor copy(temporary ? fcntl(fileno(temporary.get()), F_DUPFD_CLOEXEC, 0) : -1);
  if (!copy) throw_write_error(kCopy, errno);
  const Descriptor pipe = std::exchange(file_, std::move(copy));
  std::string bytes(1 << 16, '\0');
  for (std::uint64_t next_look = 0;;) {
    wait_for_input(pipe.get(), stop);
    const ssize_t count = ::read(pipe.get(), bytes.data(), bytes.size());
    if (count == 0) return;
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    if (count < 0) throw ReadFailure(name_, errno);
    if (const int failure = write_fully(file_.get(), {bytes.data(), static_cast<std::size_t>(count)})) {
      throw_write_error(kCopy, failure);
    }
    size_ += count;
    check_size(size_);
    if (format_ != ImageFormat::kTiff || size_ < next_look) continue;
    next_look = 2 * size_;
    const TiffStart start = start_of_tiff(reader_of(file_.get(), name_));
    check_size(start.directory);
    check_picture_size(name_, start.width, start.height, true);
  }
}

void ImageFile::check_size(std::uint64_t bytes) const {
  if (bytes > kMostWholeBytes) throw Error("{}: a picture's file is read only up to 2 GiB; convert it first", name_);
}

std::size_t ImageFile::read(std::uint64_t offset, std::span<std::uint8_t> bytes) const {
  if (whole_) {
    const ByteSpan part = part_of(*whole_, offset, bytes.size());
    std::ranges::copy(part, bytes.begin());
    return part.size();
  }
  if (offset >= size_) return 0;
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count =
        pread(file_.get(), bytes.data() + done, bytes.size() - done, static_cast<off_t>(offset + done));
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) *failure_ = errno;
    if (count <= 0) break;
    done += count;
  }
  return done;
}

void ImageFile::throw_if_unreadable() const {
  if (*failure_ != 0) throw ReadFailure(name_, *failure_);
}

std::shared_ptr<const ByteVector> ImageFile::whole() {
  if (whole_) return whole_;
  check_size(size_);
  ByteVector bytes(size_);
  bytes.resize(read(0, bytes));
  throw_if_unreadable();
  whole_ = std::make_shared<ByteVector>(std::move(bytes));
  return whole_;
}

void ImageFile::fail(std::string_view cause) const {
  throw_if_unreadable();
  throw_if_memory_is_short();
  throw Error("{}: it is damaged, unfinished or of a kind that cannot be decoded ({}); check that it opens elsewhere",
              name_, printable(trimmed(cause), 200));
}

}  // namespace whet
