#include "media/input/file_source.h"

#include <algorithm>
#include <deque>

#include "core/steady_time.h"
#include "media/input/picture_reader.h"

namespace whet {
namespace {

class FileSource final : public Source {
 public:
  FileSource(const Address& address, const SourceOptions& options)
      : reader_(address, options), normaliser_(reader_.time_base(), options.deinterlace, reader_.display_matrix()) {}

  const SourceInfo& info() const override { return reader_.info(); }
  std::shared_ptr<SideStreams> keep_side_streams() override { return reader_.keep_side_streams(); }
  void drop_side_streams() override { reader_.drop_side_streams(); }
  void gather_side_streams_until(double seconds) override { reader_.gather_side_streams_until(seconds); }
  std::shared_ptr<AudioSource> open_audio() override { return reader_.open_audio(); }

  std::optional<Frame> read() override {
    while (true) {
      while (std::optional<Frame> frame = normaliser_.pull()) {
        if (info().live()) frame->captured = steady_seconds();
        if (frame->timestamp >= first_wanted_) return frame;
      }
      if (ended_) return std::nullopt;
      hand_on(next_picture());
      reader_.report_damage();
    }
  }

  void seek(double seconds, Landing landing) override {
    // The first picture sets the format of all.
    if (!last_time_) hand_on(next_picture());
    const double edge = seconds - kTimeSlack;
    // The deinterlacer needs the picture before the wanted one, as it had in steady playback.
    constexpr double kHistoryFrames = 2.5;
    const double history = kHistoryFrames / info().frame_rate.value();
    const double ahead = edge - history - to_seconds(*last_time_);
    // Decoding on is quicker than going back to a key frame, for a short way.
    constexpr double kShortWay = 0.5;
    ff::FramePtr picture;
    if (!info().seekable || (!ended_ && ahead > 0 && ahead < kShortWay)) {
      first_wanted_ = to_seconds(*last_time_) < edge ? *last_time_ + (landing == Landing::kBefore ? 0 : 1) : 0;
      picture = next_picture();
      if (info().seekable && landing == Landing::kBefore && (!picture || to_seconds(picture->pts) >= edge)) {
        picture = rewind_to(edge - history);
      }
    } else {
      picture = rewind_to(edge - history);
    }
    skip_to(edge, landing, std::move(picture));
    reader_.forget_damage();
  }

 private:
  double to_seconds(std::int64_t ticks) const { return ff::to_seconds(ticks, reader_.time_base()); }

  ff::FramePtr next_picture() { return ended_ ? nullptr : reader_.read(); }

  ff::FramePtr rewind_to(double seconds) {
    normaliser_.restart();
    ended_ = false;
    first_wanted_ = 0;
    return reader_.rewind_to(seconds);
  }

  void hand_on(ff::FramePtr picture) {
    if (picture) {
      last_time_ = picture->pts;
      normaliser_.push(std::move(picture));
    } else {
      ended_ = true;
      normaliser_.finish();
    }
  }

  // Only the last pictures before the edge are worth turning or deinterlacing.
  void skip_to(double edge, Landing landing, ff::FramePtr picture) {
    std::deque<ff::FramePtr> recent;
    for (; picture && to_seconds(picture->pts) < edge; picture = reader_.read()) {
      recent.push_back(std::move(picture));
      if (recent.size() > 2) recent.pop_front();
    }
    if (!recent.empty()) first_wanted_ = recent.back()->pts + (landing == Landing::kBefore ? 0 : 1);
    for (ff::FramePtr& earlier : recent) hand_on(std::move(earlier));
    hand_on(std::move(picture));
  }

  PictureReader reader_;
  Normaliser normaliser_;
  std::optional<std::int64_t> last_time_;  // of the last picture handed on
  std::int64_t first_wanted_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<Source> open_file_source(const Address& address, const SourceOptions& options) {
  return std::make_unique<FileSource>(address, options);
}

double scan_duration(const std::string& path, std::stop_token stop) {
  Demuxer demuxer(resolve_input(path), {.stop = std::move(stop)});
  const AVStream& video = demuxer.video();
  const double interval = 1 / demuxer.info().frame_rate.value();
  std::optional<double> first;
  double end = 0;
  while (const ff::PacketPtr packet = demuxer.read()) {
    if (packet->stream_index != video.index) continue;
    const double time = packet->pts != AV_NOPTS_VALUE ? ff::to_seconds(packet->pts, video.time_base) : end;
    if (!first) first = end = time;
    end = std::max(end, time + (packet->duration > 0 ? ff::to_seconds(packet->duration, video.time_base) : interval));
  }
  return end - first.value_or(0);
}

}  // namespace whet
