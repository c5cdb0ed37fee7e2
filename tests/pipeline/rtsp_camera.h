// What a network camera answers to one caller: H.264 at 25 frames a second, over the RTSP connection itself.
#pragma once

#include "pipeline/server.h"

namespace whet::test {

inline void greet_as_camera(const Caller& caller) {
  constexpr std::string_view kDescription = "v=0\r\nm=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\n";
  std::string request = caller.request;
  for (int number = 1; !request.empty(); ++number) {
    const std::string_view body = request.starts_with("DESCRIBE") ? kDescription : "";
    caller.send(
        fmt::format("RTSP/1.0 200 OK\r\nCSeq: {}\r\nSession: 1\r\nTransport: "
                    "RTP/AVP/TCP;interleaved=0-1\r\nContent-Length: {}\r\n\r\n{}",
                    number, body.size(), body));
    if (request.starts_with("PLAY")) return;
    request = caller.receive();
  }
}

// `video` is a bare stream with one small slice a picture, and none out of order.
inline void play_as_camera(const Caller& caller, std::string_view video, bool says_goodbye) {
  constexpr std::string_view kStartCode("\0\0\1", 3);
  const auto big_endian = [](std::size_t value, int size) {
    std::string bytes;
    while (size-- > 0) bytes += static_cast<char>(value >> 8 * size);
    return bytes;
  };
  const auto send_on = [&](int channel, const std::string& packet) {
    caller.send("$" + big_endian(channel, 1) + big_endian(packet.size(), 2) + packet);
  };
  greet_as_camera(caller);
  const std::string sender = big_endian(1, 4);
  std::size_t time = 90'000;
  for (std::size_t number = 0, at = video.find(kStartCode); at != std::string_view::npos; ++number) {
    const std::size_t start = at + kStartCode.size();
    at = video.find(kStartCode, start);
    const bool is_picture = (video[start] & 31) <= 5;
    send_on(0, big_endian(is_picture ? 0x80E0 : 0x8060, 2) + big_endian(number, 2) + big_endian(time, 4) + sender +
                   std::string(video.substr(start, at - start)));
    if (is_picture) time += 90'000 / 25;
  }
  if (!says_goodbye) return;
  send_on(1, big_endian(0x81CB0002, 4) + sender + big_endian(0, 4));
  caller.receive();
}

}  // namespace whet::test
