#include "media/input/pipe_input.h"

#include <fcntl.h>
#include <poll.h>

#include <utility>

namespace whet {

PipeInput::PipeInput(Descriptor pipe, std::stop_token stop, HeaderCopy& header)
    : pipe_(std::move(pipe)), stop_(std::move(stop)), header_(header) {
  const auto read = [](void* self, std::uint8_t* bytes, int size) {
    return ff::as_status([&] { return static_cast<PipeInput*>(self)->read(bytes, size); });
  };
  const auto seek = [](void* self, std::int64_t offset, int whence) {
    return ff::seek_descriptor(static_cast<PipeInput*>(self)->pipe_.get(), offset, whence);
  };
  const bool redirected_file = lseek(pipe_.get(), 0, SEEK_CUR) == 0;
  io_ = ff::new_io(this, +read, nullptr, redirected_file ? +seek : nullptr);
}

Descriptor PipeInput::open_again() const {
  return Descriptor(io_->seekable != 0 ? fcntl(pipe_.get(), F_DUPFD_CLOEXEC, 0) : -1);
}

int PipeInput::read(std::uint8_t* bytes, int size) {
  constexpr int kStepMilliseconds = 50;
  while (!stop_.stop_requested()) {
    pollfd waiting{.fd = pipe_.get(), .events = POLLIN};
    if (poll(&waiting, 1, kStepMilliseconds) <= 0) continue;
    const ssize_t count = ::read(pipe_.get(), bytes, size);
    if (count == 0) return AVERROR_EOF;
    if (count > 0) {
      header_.add(std::exchange(bytes_read_, bytes_read_ + count), {bytes, static_cast<std::size_t>(count)});
      return static_cast<int>(count);
    }
    if (errno != EINTR && errno != EAGAIN) return AVERROR(errno);
  }
  return AVERROR_EXIT;
}

}  // namespace whet
