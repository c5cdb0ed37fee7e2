// Opens every connection of one input, and checks its certificate.
#pragma once

#include "media/ffmpeg/log.h"
#include "media/input/address.h"
#include "media/source_options.h"

namespace whet {

using ConnectionPtr = ff::Handle<AVIOContext, avio_closep>;

inline const std::string kPlainProtocols = "http,httpproxy,tcp,udp,rtp,srtp,rtmp,srt,crypto";
inline const std::string kNetworkProtocols = kPlainProtocols + ",https,rtmps,tls";

class Connector {
 public:
  Connector(const Address& address, const SourceOptions& options);

  // Gives FFmpeg's status. A certificate that is not trusted gets a warning, or else the server is sent nothing.
  int open(const std::string& url, const AVDictionary* settings, const AVIOInterruptCB& interrupt,
           ConnectionPtr& connection);
  // For a connection that FFmpeg makes by itself.
  void note_refusal(const ff::ProtocolLog::Heard& heard);

  bool insists_on_trust() const { return insists_; }
  // Whether certificates are still being checked.
  bool verifies() const { return verifies_; }
  // Whether a later try may fare better than one that failed with this status.
  bool may_pass(int status) const;
  void throw_if_refused() const;

 private:
  enum class Refusal : std::uint8_t { kNone, kUntrusted, kUncheckable };

  std::string name_;
  Notify warn_;
  bool insists_;
  bool verifies_ = true;
  Refusal refusal_ = Refusal::kNone;
};

}  // namespace whet
