// A V4L2 driver inside the test program, which the linker puts in the place of ioctl().
// An ordinary file stands for the device, and holds its buffers.
#pragma once

#include <linux/videodev2.h>

#include <cstdint>
#include <deque>
#include <map>
#include <string>

#include "support/temporary_folder.h"

namespace whet::test {

class FakeDriver {
 public:
  struct Buffer {
    std::string bytes;
    long microseconds = 0;
    std::uint32_t flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
    std::uint32_t sequence = 0;
  };

  FakeDriver();
  FakeDriver(const FakeDriver&) = delete;
  FakeDriver& operator=(const FakeDriver&) = delete;
  ~FakeDriver();

  const std::string& path() const { return path_; }
  // The error number, or 0.
  int answer(int descriptor, unsigned long request, void* argument);

  std::string name = "uvcvideo";
  std::uint32_t capabilities = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING;
  v4l2_pix_format format{.width = 160, .height = 120, .pixelformat = V4L2_PIX_FMT_GREY, .field = V4L2_FIELD_NONE};
  v4l2_std_id standard = 0;
  // It takes any size from 48x32 up to that of `format`, as an analogue grabber does.
  bool scales = false;
  bool busy = false;
  // By id, and whether asking about it works.
  std::map<std::uint32_t, bool> controls;
  // As v4l2loopback's control of that name.
  bool keeps_format = false;
  // It also offers MJPEG, and its USB port can carry nothing else.
  bool crowded = false;
  // Whether the buffers are all waiting, as for a slow reader, or arrive one at a time.
  bool backlog = false;
  // The camera is unplugged when they run out.
  std::deque<Buffer> buffers;

 private:
  int dequeue(int descriptor, v4l2_buffer& buffer);

  TemporaryFolder folder_;
  std::string path_;
  bool just_gave_one_ = false;
};

}  // namespace whet::test
