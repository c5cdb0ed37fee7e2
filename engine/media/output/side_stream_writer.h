// Puts the input's sound, subtitles, cover, chapters and tags into the output, in step with the video.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "media/output/track.h"

namespace whet {

// How long the sound runs before the input's first frame, in seconds.
double sound_lead(const SideStreams& side_streams);

class SideStreamWriter {
 public:
  // Adds its streams after the video, and warns by name of those that the container cannot hold.
  // It leaves out the chapters of those ids.
  SideStreamWriter(Muxer& muxer, const WriterOptions& options, Timeline timeline,
                   std::vector<std::int64_t> foreign_chapters);
  SideStreamWriter(const SideStreamWriter&) = delete;
  SideStreamWriter& operator=(const SideStreamWriter&) = delete;
  ~SideStreamWriter() = default;

  // Writes all that is due by that many seconds into the output.
  void write_until(double seconds);
  // `end` is on the input's clock.
  void cut_at(double end) { timeline_.end = std::min(timeline_.end, end); }
  void finish();

 private:
  struct Lane {
    const StreamDescription* input;
    std::unique_ptr<Track> track;       // null for one that is left out
    std::array<ff::PacketPtr, 2> next;  // taken from the spool, and not yet written
  };

  bool add(const StreamDescription& input);
  bool add_attachment(const TrackSetting& setting);
  void add_chapters();

  Muxer& muxer_;
  const WriterOptions& options_;
  SideStreams& side_streams_;
  Timeline timeline_;
  std::vector<std::int64_t> foreign_chapters_;
  std::vector<Lane> lanes_;
  std::vector<std::pair<AVStream*, ff::PacketPtr>> covers_;
};

}  // namespace whet
