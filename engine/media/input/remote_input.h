// How a demuxer reaches a URL, and the further ones that a playlist names.
#pragma once

#include <list>
#include <optional>

#include "media/input/download.h"

namespace whet {

// It must outlive the demuxer that it has opened.
class RemoteInput {
 public:
  RemoteInput(const Address& address, const SourceOptions& options, ff::Watch& watch);

  // Is shown the bytes of an HTTP address, with their offset.
  std::function<void(std::uint64_t, std::span<const std::uint8_t>)> observer;

  // As avformat_open_input().
  int open(AVFormatContext** format, ff::Dictionary& options);
  // Says that it is a clip, so that a broken download can start over even if its size is unknown.
  void expect_same_bytes_again();

  // Throws Error for a certificate that was refused. A playlist's demuxer would only pass on to the next part.
  void throw_if_refused() const { connector_.throw_if_refused(); }
  // What the last part of a playlist failed with, or 0.
  int last_part_failure() const { return last_part_failure_; }
  bool has_lost_a_part() const { return has_lost_a_part_; }
  bool has_stated_size() const { return main_ && main_->has_stated_size(); }
  // Whether an HTTP server has said that the body is complete.
  bool has_stated_end() const { return main_ && main_->has_stated_end(); }

 private:
  int open_part(const AVFormatContext& format, AVIOContext** io, const std::string& url, const AVDictionary* settings);
  int open_plainly(AVIOContext** io, const std::string& url, const AVDictionary* settings);
  int try_part(AVIOContext** io, const std::string& url, const AVDictionary* settings);
  void close_part(AVIOContext* io);
  void note_part(int status);
  int check_rtsp_certificate(ff::Dictionary& options);

  std::string url_;
  ff::Watch& watch_;
  Connector connector_;
  std::optional<Download> main_;
  std::list<Download> parts_;
  std::string cookies_;
  int last_part_failure_ = 0;
  bool has_lost_a_part_ = false;
};

}  // namespace whet
