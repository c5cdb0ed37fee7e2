// The body of one HTTP address, taken up again where its connection breaks.
#pragma once

#include <functional>
#include <span>

#include "media/ffmpeg/watch.h"
#include "media/input/connector.h"

namespace whet {

// FFmpeg's own reconnecting needs a server that takes ranges, and does not notice a file that has changed.
class Download {
 public:
  // `settings` are those of FFmpeg's HTTP protocol, and may ask for a range.
  Download(Connector& connector, ff::Watch& watch, std::string url, const AVDictionary* settings);
  Download(const Download&) = delete;
  Download& operator=(const Download&) = delete;
  ~Download() = default;

  // Gives FFmpeg's status. Reading fails with ESTALE if the server has other bytes the second time.
  int connect();
  // Once it is connected. The protocol's options, such as the type and the final address, show through it.
  AVIOContext& io() { return *io_; }
  // Null if `io` is not a download's.
  static Download* behind(const AVIOContext& io);

  // Is shown all that is read, with its offset.
  std::function<void(std::uint64_t, std::span<const std::uint8_t>)> observer;
  // Without a stated size, a body is taken for a live one until this is called.
  void expect_same_bytes_again() { repeats_ = true; }
  // Whether the server said that the body is complete, and did not merely hang up.
  bool has_stated_end() const { return size_ >= 0 || chunks_ == ff::Chunks::kEnded; }
  bool has_stated_size() const { return size_ >= 0; }

 private:
  int read(std::span<std::uint8_t> bytes);
  int read_once(std::span<std::uint8_t> bytes);
  int receive(std::span<std::uint8_t> bytes);
  bool agrees_with_beginning(std::span<const std::uint8_t> bytes);
  std::int64_t seek(std::int64_t offset, int whence);
  void make_io();

  Connector& connector_;
  ff::Watch& watch_;
  std::string url_;
  ff::Dictionary settings_;
  ff::Watch::Clock::time_point stalled_at_ = ff::Watch::Clock::time_point::max();
  ConnectionPtr connection_;
  ff::IoPtr io_;
  std::int64_t start_ = 0;     // of the range
  std::int64_t position_ = 0;  // of the reader
  std::int64_t received_ = 0;  // the position of the connection
  std::int64_t size_ = -1;
  bool takes_ranges_ = false;
  bool repeats_ = false;
  ff::Chunks chunks_ = ff::Chunks::kNone;
  std::string beginning_;
  int failure_ = 0;
};

}  // namespace whet
