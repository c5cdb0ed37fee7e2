// All of an input but its pictures, on the way from a Source to a Writer: sound, subtitles, chapters and tags.
#pragma once

#include <atomic>
#include <map>
#include <optional>
#include <vector>

#include "media/ffmpeg/handles.h"
#include "media/packet_spool.h"
#include "media/tags/camcorder_stamp.h"

namespace whet {

// A copy, since the demuxer changes its own while another thread writes.
struct StreamDescription {
  explicit StreamDescription(const AVStream& stream);

  // For messages: "audio track 2 (pcm_s16le, eng)".
  std::string name() const;
  AVMediaType type() const { return parameters->codec_type; }
  bool is_known_sound() const { return parameters->sample_rate > 0 && parameters->ch_layout.nb_channels > 0; }

  int index;
  ff::ParametersPtr parameters;
  AVRational time_base;
  int disposition;
  std::optional<double> start;
  ff::Dictionary tags;
  std::vector<std::pair<AVPacketSideDataType, std::vector<std::uint8_t>>> side_data;
  ff::PacketPtr cover;  // only for cover art
};

struct Chapter {
  std::int64_t id = 0;
  double start = 0;
  double end = 0;
  ff::Dictionary tags;
};

// Times are seconds on the input's own clock.
class SideStreams {
 public:
  SideStreams(const AVFormatContext& input, const AVStream& chosen_video);

  StreamDescription video;
  std::vector<StreamDescription> others;
  std::vector<Chapter> chapters;
  ff::Dictionary tags;

  std::atomic<double> first_frame_time = 0;
  CamcorderLog camcorder;
  std::map<int, PacketSpool> spools;  // by index, for each sound and subtitle stream
};

}  // namespace whet
