// Mends the times of a container's packets, so that one bad time does not drag all that follows.
#pragma once

#include <map>

#include "media/ffmpeg/handles.h"

namespace whet {

class PacketClock {
 public:
  // Packets of all streams go through it in order. False if a time was impossible, and has been removed.
  bool mend(AVPacket& packet, const AVFormatContext& format);
  // From then on, the file's own clock no longer says where a time is.
  bool has_shifted() const { return shift_ != 0; }
  // A seek is no jump.
  void forget_position() { expected_.clear(); }

 private:
  double bridge_restart(const AVPacket& packet, AVRational base);
  bool remove_if_past_the_end(AVPacket& packet, AVRational base, const AVFormatContext& format);

  double shift_ = 0;
  double shift_before_restart_ = 0;
  double restarted_at_ = 0;
  std::map<int, double> expected_;  // by stream, about when its next packet is due
};

}  // namespace whet
