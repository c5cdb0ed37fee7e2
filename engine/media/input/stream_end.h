// Tells the end of a stream from a broken connection, which each protocol shows in its own way.
#pragma once

#include "media/input/address.h"
#include "media/input/remote_input.h"
#include "media/source_info.h"

namespace whet {

class StreamEnd {
 public:
  // These must outlive it.
  StreamEnd(const Address& address, const SourceInfo& info, const RemoteInput& network)
      : address_(address), info_(info), network_(network) {}

  void note_progress(const AVPacket& packet, const AVStream& video);
  void note_goodbye() { said_goodbye_ = true; }
  // After a read has failed: whether that was the end. Throws Error if the connection has broken.
  bool is_reached(const AVFormatContext& format, int status);
  // Once that has thrown: the sender closed the connection, and nothing else went wrong.
  bool has_hung_up() const { return has_hung_up_; }

 private:
  bool was_stated(int status) const;

  const Address& address_;
  const SourceInfo& info_;
  const RemoteInput& network_;
  double progress_ = 0;  // seconds from the video's start
  bool said_goodbye_ = false;
  bool has_hung_up_ = false;
};

}  // namespace whet
