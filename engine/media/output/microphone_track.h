// A recording's track for its microphone.
#pragma once

#include "media/output/microphone_sync.h"
#include "media/output/track.h"

namespace whet {

class MicrophoneTrack {
 public:
  // Adds its stream. `first` is the recording's first frame.
  MicrophoneTrack(Muxer& muxer, const WriterOptions& options, const Frame& first);

  // Writes the audio up to that frame.
  void follow(const Frame& frame);
  void finish();

 private:
  void encode(std::span<const AudioSample> samples);

  StreamDescription description_;
  Timeline timeline_;
  std::unique_ptr<Track> track_;
  MicrophoneSync sync_;
  double start_;
  double frame_length_;
  double end_ = 0;
  std::int64_t encoded_ = 0;
};

}  // namespace whet
