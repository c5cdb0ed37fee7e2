// Takes over FFmpeg's log, which is also the only place where it reports some damage and some failures.
#pragma once

#include <atomic>
#include <string>
#include <vector>

#include "media/ffmpeg/handles.h"

namespace whet::ff {

// Call it before any other use of FFmpeg.
void capture_log();

// From now on these are blanked wherever the log has them. Its URLs always lose their secrets.
void hide_in_log(const std::vector<std::string>& secrets);

// Whether this UDP connection has had to throw packets away since the last call.
bool take_overrun(AVIOContext& connection);

// What a decoder says, on any of its threads, if this is its `opaque`.
struct DecoderLog {
  std::atomic<bool> complained = false;
};

enum class Chunks : std::uint8_t { kNone, kBegun, kEnded };

// What FFmpeg, and above all its network protocols, say on this thread, for as long as it lives.
class ProtocolLog {
 public:
  struct Heard {
    bool untrusted_certificate = false;
    bool barred_tls = false;        // by the list of allowed protocols
    bool goodbye = false;           // from an RTP sender
    Chunks chunks = Chunks::kNone;  // of an HTTP body
    int refused_width = 0;          // of a picture that is too large to decode
    int refused_height = 0;
  };

  ProtocolLog();
  ProtocolLog(const ProtocolLog&) = delete;
  ProtocolLog& operator=(const ProtocolLog&) = delete;
  ~ProtocolLog();

  const Heard& heard() const { return heard_; }

 private:
  Heard heard_;
  Heard* outer_;
};

}  // namespace whet::ff
