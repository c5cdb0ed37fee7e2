// How a demuxer reads standard input or a named pipe, so that its waits can be stopped.
#pragma once

#include <stop_token>

#include "core/descriptor.h"
#include "media/ffmpeg/handles.h"
#include "media/input/container_crop.h"

namespace whet {

// It must outlive the demuxer that reads from it.
class PipeInput {
 public:
  // `header` is shown all that is read.
  PipeInput(Descriptor pipe, std::stop_token stop, HeaderCopy& header);
  PipeInput(const PipeInput&) = delete;
  PipeInput& operator=(const PipeInput&) = delete;
  ~PipeInput() = default;

  AVIOContext* io() const { return io_.get(); }
  // Nothing unless a file was redirected to it.
  Descriptor open_again() const;

 private:
  int read(std::uint8_t* bytes, int size);

  Descriptor pipe_;
  std::stop_token stop_;
  HeaderCopy& header_;
  std::uint64_t bytes_read_ = 0;
  ff::IoPtr io_;
};

}  // namespace whet
