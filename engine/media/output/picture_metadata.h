// What travels with each picture: Dolby Vision, HDR10+ and closed captions. FFmpeg's HEVC encoder takes
// none of them, so they are put into its packets afterwards. What a codec cannot hold is named, once.
#pragma once

#include <map>
#include <set>
#include <span>
#include <vector>

#include "media/side_streams.h"
#include "media/writer.h"

namespace whet {

class PictureMetadata {
 public:
  PictureMetadata(const WriterOptions& options, const Container& container, Codec codec, const Frame& first,
                  std::string_view ambient_light);

  // Declares Dolby Vision in the container, if it is kept.
  void describe(AVStream& stream) const;
  // `time` is the one under which the encoder gets the frame.
  void remember(const Frame& frame, std::int64_t time);
  void restore(AVPacket& packet);

 private:
  // Coded HEVC units, with their start codes.
  struct Units {
    std::vector<std::uint8_t> before_slices;
    std::vector<std::uint8_t> after_slices;
  };

  void choose_dolby_vision(const StreamDescription& input, const Container& container, const Frame& first);
  void warn_once(const Message& warning);

  const WriterOptions& options_;
  Codec codec_;
  bool keeps_dolby_vision_;
  std::span<const std::uint8_t> dolby_vision_record_;
  std::vector<std::uint8_t> for_key_frames_;
  std::map<std::int64_t, Units> waiting_;  // by time, for the frames inside the encoder
  std::set<std::string> warnings_;
};

}  // namespace whet
