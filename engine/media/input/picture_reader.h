// The decoded pictures of a file, pipe or stream, with rising times that start at zero.
#pragma once

#include <optional>

#include "media/ffmpeg/decoder.h"
#include "media/input/audio_tap.h"
#include "media/input/demuxer.h"
#include "media/input/frame_clock.h"
#include "media/input/normaliser.h"
#include "media/input/reconnector.h"
#include "media/input/side_stream_reader.h"
#include "media/source_info.h"
#include "media/stills/read/ffmpeg_stills.h"

namespace whet {

class PictureReader {
 public:
  PictureReader(Address address, SourceOptions options);

  const SourceInfo& info() const { return info_; }
  AVRational time_base() const { return clock_.time_base(); }
  std::optional<DisplayMatrix> display_matrix() const;

  // Null at the end. Throws Error if the input ends without a single picture. Its crop fields are the container's.
  ff::FramePtr read();
  // Goes back or forwards to a picture no later than `seconds`, or to the very first, and returns it.
  ff::FramePtr rewind_to(double seconds);

  // Warns once if any damage was met; or forgets it, since a seek begins among missing references.
  void report_damage();
  void forget_damage();

  std::shared_ptr<SideStreams> keep_side_streams();
  void drop_side_streams();
  void gather_side_streams_until(double seconds);
  std::shared_ptr<AudioSource> open_audio();

 private:
  void choose_streams();
  void restart();
  void map_splices();
  ff::Decoder new_decoder() const;
  void feed_decoder();
  bool reconnect();
  ff::FramePtr decode();
  ff::FramePtr read_key_picture();
  std::int64_t believed_time(const AVFrame& picture);
  double input_time(double seconds) const { return seconds + ff::to_seconds(*origin_, time_base()); }
  void complete(AVFrame& picture) const;
  void stamp(AVFrame& picture);

  Address address_;
  SourceOptions options_;
  std::unique_ptr<Demuxer> demuxer_;  // null once a live stream has gone
  SourceInfo info_;
  FrameClock clock_;
  ff::Decoder decoder_;
  FfmpegStills stills_;
  std::optional<Reconnector> reconnector_;
  bool clock_restarts_;
  std::shared_ptr<const SpliceMap> splices_;
  ff::FramePtr following_;              // decoded ahead, to see its time
  std::optional<std::int64_t> origin_;  // the first picture's time on the input's clock
  std::optional<std::int64_t> last_time_;
  std::int64_t last_duration_ = 0;
  bool time_is_guessed_ = false;
  bool met_false_time_ = false;
  bool warned_ = false;
  std::optional<SideStreamReader> side_streams_;
  std::shared_ptr<AudioTap> audio_tap_;
};

}  // namespace whet
