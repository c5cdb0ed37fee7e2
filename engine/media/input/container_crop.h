// Finds the crop tag of an open container's video, and the shape of the pixels that goes with it.
#pragma once

#include <map>
#include <span>

#include "media/ffmpeg/handles.h"
#include "media/input/crop_tags.h"

namespace whet {

// The bytes that FFmpeg reads while it opens a pipe or a download, where they cannot be read a second time.
class HeaderCopy {
 public:
  void add(std::uint64_t offset, std::span<const std::uint8_t> bytes);
  std::string read(std::uint64_t offset, std::size_t size) const;
  void stop_adding() { room_ = 0; }
  void clear() { stretches_.clear(); }

 private:
  std::map<std::uint64_t, std::string> stretches_;
  std::size_t room_ = 32 << 20;
};

// Also corrects the stream's pixel aspect, where FFmpeg has worked it out for a picture of the wrong size.
std::optional<CropTag> take_crop_tag(const AVFormatContext& format, AVStream& video, const ReadAt& read);

}  // namespace whet
