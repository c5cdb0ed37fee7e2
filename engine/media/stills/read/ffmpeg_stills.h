// What FFmpeg leaves undone for the stills that it decodes itself.
#pragma once

#include "core/notify.h"
#include "media/ffmpeg/handles.h"
#include "media/input/address.h"
#include "media/source_info.h"
#include "media/stills/extra_pictures.h"

namespace whet {

// From 1 to 8, as in EXIF.
void set_orientation(AVFrame& picture, int orientation);

// Sees an input's video packets on their way to the decoder, and its pictures on their way out. Video passes untouched.
class FfmpegStills {
 public:
  // Warns of a format that FFmpeg misreads, which reaches it only from a URL or a named pipe.
  FfmpegStills(Address address, SourceKind kind, const AVFormatContext& format, AVCodecID codec, Notify warn);

  // False for a picture that belongs to the one before it, as a gain map does, and is no frame.
  bool admits(const AVPacket& packet);
  // Whether a JPEG has lacked its end since the last call. Its decoder passes over that.
  bool take_damage() { return std::exchange(damaged_, false); }
  // The packets start again.
  void restart();
  // Quantises floating-point samples, and attaches a still's file and the tags that the decoder missed.
  ff::FramePtr complete(ff::FramePtr picture);

 private:
  void keep_file(ByteSpan packet);
  ff::FramePtr quantised(const AVFrame& picture);
  void warn_once(const Message& warning);

  Address address_;
  bool is_still_;
  bool is_bare_jpeg_;
  AVCodecID codec_;
  Notify warn_;
  bool warned_ = false;
  bool damaged_ = false;
  std::shared_ptr<const ByteVector> file_;
  bool has_extras_ = false;
  std::vector<IndexedPicture> announced_;  // by the last frame
  std::size_t position_ = 0;               // from the start of that frame
};

}  // namespace whet
