#include "media/input/connector.h"

#include <algorithm>
#include <array>

namespace whet {

Connector::Connector(const Address& address, const SourceOptions& options)
    : name_(address.name), warn_(options.warn), insists_(options.verify_tls) {}

int Connector::open(const std::string& url, const AVDictionary* settings, const AVIOInterruptCB& interrupt,
                    ConnectionPtr& connection) {
  constexpr int kUdpPacketsHeld = (32 << 20) / 188;
  if (refusal_ != Refusal::kNone) return AVERROR(EACCES);
  ff::Dictionary options(settings);
  options.set("protocol_whitelist", kNetworkProtocols);
  // HTTP hands this on to each address that it is redirected to.
  options.set("tls_verify", int{verifies_});
  if (url.starts_with("udp:")) {
    options.set("overrun_nonfatal", 1);
    options.set("fifo_size", kUdpPacketsHeld);
  }
  ff::ProtocolLog log;
  AVIOContext* opened = nullptr;
  const int status = avio_open2(&opened, url.c_str(), AVIO_FLAG_READ, &interrupt, options.address());
  connection.reset(opened);
  if (status >= 0 || !verifies_ || !log.heard().untrusted_certificate) return status;
  note_refusal(log.heard());
  return open(url, settings, interrupt, connection);
}

void Connector::note_refusal(const ff::ProtocolLog::Heard& heard) {
  if (insists_) {
    if (heard.barred_tls) refusal_ = Refusal::kUncheckable;
    if (heard.untrusted_certificate) refusal_ = Refusal::kUntrusted;
  } else if (heard.untrusted_certificate && std::exchange(verifies_, false)) {
    warn_({fmt::format("{}: the server's certificate is not trusted, or is for another name, so someone else may be "
                       "answering; it is read anyway",
                       name_),
           Remedy::kVerifyTls});
  }
}

bool Connector::may_pass(int status) const {
  constexpr std::array kLasting{AVERROR_HTTP_BAD_REQUEST, AVERROR_HTTP_UNAUTHORIZED, AVERROR_HTTP_FORBIDDEN,
                                AVERROR_HTTP_NOT_FOUND,   AVERROR_HTTP_OTHER_4XX,    AVERROR_PROTOCOL_NOT_FOUND,
                                AVERROR_INVALIDDATA,      AVERROR(EINVAL),           AVERROR(ENOMEM),
                                AVERROR(ESTALE)};
  return refusal_ == Refusal::kNone && std::ranges::count(kLasting, status) == 0;
}

void Connector::throw_if_refused() const {
  if (refusal_ == Refusal::kUntrusted) {
    throw Error(Remedy::kVerifyTls,
                "{}: the server's certificate is not trusted, or is for another name; check the address, or add its "
                "issuer to this system's certificates",
                name_);
  }
  if (refusal_ == Refusal::kUncheckable) {
    throw Error(Remedy::kVerifyTls, "{}: this FFmpeg cannot check the certificate of every connection that it needs",
                name_);
  }
}

}  // namespace whet
