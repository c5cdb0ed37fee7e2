// Sorts an input's sound and subtitle packets into the spools of its SideStreams.
#pragma once

#include <cmath>
#include <map>
#include <set>

#include "media/input/demuxer.h"
#include "media/side_streams.h"

namespace whet {

// Times are seconds on the input's own clock.
class SideStreamReader {
 public:
  SideStreamReader(const Demuxer& demuxer, const Address& address, const SourceOptions& options);

  const std::shared_ptr<SideStreams>& side_streams() const { return side_streams_; }
  bool wants(int stream) const { return side_streams_->spools.contains(stream); }
  void keep(const Demuxer& demuxer, ff::PacketPtr packet);
  // Keeps the date that is inside one of the video's packets.
  void look_into(const Demuxer& demuxer, const AVPacket& picture);

  // For a cut at the end: sound may lie later in the file than its picture.
  void read_sound_until(Demuxer& demuxer, double end);
  // For a cut at the start: a subtitle that is showing may have begun long before. The demuxer must seek afterwards.
  void read_subtitles_until(Demuxer& demuxer, double start);
  // After a seek, the sound begins afresh. Subtitles stay, and none is kept twice.
  void restart();

 private:
  struct Subtitles {
    double reached = -HUGE_VAL;
    double reached_before_seek = -HUGE_VAL;
  };

  std::shared_ptr<SideStreams> side_streams_;
  Notify warn_;
  std::set<int> known_streams_;
  std::map<int, double> sound_reached_;
  std::map<int, Subtitles> subtitles_;
};

}  // namespace whet
