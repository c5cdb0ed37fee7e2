// Broadcast streams, and files joined end to end, restart their clock. This joins the pieces into one timeline.
#pragma once

#include <map>

#include "media/ffmpeg/handles.h"

namespace whet {

class ClockBridge {
 public:
  // Packets of all streams go through it in order, and are shifted alike.
  void retime(AVPacket& packet, const AVStream& stream);
  // From then on, the file's own clock no longer says where a time is.
  bool has_shifted() const { return shift_ != 0; }
  // A seek is no jump.
  void forget_position() { expected_.clear(); }

 private:
  double shift_ = 0;
  std::map<int, double> expected_;  // by stream, the next packet's time
};

}  // namespace whet
