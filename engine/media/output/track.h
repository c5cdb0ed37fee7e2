// One sound or subtitle stream on its way into the output.
#pragma once

#include <cmath>
#include <memory>

#include "media/output/broadcast_aac.h"
#include "media/output/muxer.h"
#include "media/side_streams.h"

namespace whet {

// The stretch of the input's clock that the output covers.
struct Timeline {
  double start = 0;  // becomes zero
  double end = HUGE_VAL;
  bool trimmed = false;  // something before `start` is left out
};

class Track {
 public:
  Track() = default;
  Track(const Track&) = delete;
  Track& operator=(const Track&) = delete;
  virtual ~Track() = default;

  // The packet has the input's times.
  virtual void write(AVPacket& packet) = 0;
  virtual void finish() {}
};

// All of it must outlive the track.
struct TrackSetting {
  Muxer& muxer;
  const StreamDescription& input;
  const Timeline& timeline;
  const Notify& warn;
  std::optional<int> stereo_bit_rate;  // audio is to be small and stereo
  bool keeps_location = true;

  // A stream with the input's tags and role, for `encoder`'s packets or else for the input's own.
  AVStream& add_stream(const AVCodecContext* encoder = nullptr) const;
  bool container_is(std::string_view extension) const { return muxer.container().extension == extension; }
};

// Each copies what the container holds and converts the rest. Null if neither can be done.
std::unique_ptr<Track> open_audio_track(const TrackSetting& setting);
std::unique_ptr<Track> open_subtitle_track(const TrackSetting& setting);

// The bits a second that it takes in a file for sending.
int sending_audio_bit_rate(const StreamDescription& input);

// What audio is encoded as for the container.
struct AudioEncoderName {
  const char* encoder;
  const char* codec;  // for messages
};
AudioEncoderName audio_encoder_for(const TrackSetting& setting);

inline constexpr int kMostConvertedChannels = 8;
// Throws Error if the sound cannot be decoded or encoded.
std::unique_ptr<Track> open_converted_audio(const TrackSetting& setting, const char* encoder);
// Takes over a copied AAC `stream`, and converts the rest to the stream's `format`.
std::unique_ptr<Track> continue_as_converted_aac(const TrackSetting& setting, AVStream& stream,
                                                 const AacFormat& format);

}  // namespace whet
