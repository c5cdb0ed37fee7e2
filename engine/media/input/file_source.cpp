#include "media/input/file_source.h"

#include <algorithm>
#include <deque>

#include "core/steady_time.h"
#include "media/input/picture_reader.h"
#include "media/input/scan_judge.h"

namespace whet {
namespace {

// A still is one picture, whatever is asked for.
Deinterlace fitting(Deinterlace wanted, const SourceInfo& input) {
  const bool changes_count = wanted == Deinterlace::kFields || wanted == Deinterlace::kFilm;
  return changes_count && input.kind == SourceKind::kStill ? Deinterlace::kOn : wanted;
}

class FileSource final : public Source {
 public:
  FileSource(const Address& address, const SourceOptions& options)
      : warn_(options.warn),
        reader_(address, options),
        info_(reader_.info()),
        deinterlace_(fitting(options.deinterlace, info_)),
        judge_(info_.name, deinterlace_, info_.live() ? ff::Latency::kLow : ff::Latency::kAny, warn_),
        normaliser_(reader_.time_base(), deinterlace_, reader_.display_matrix(), info_.frame_rate) {
    if (deinterlace_ == Deinterlace::kAuto && film_rate(info_.frame_rate)) telecine_.emplace();
    info_.frame_rate = rate_after(deinterlace_, info_.frame_rate);
  }

  const SourceInfo& info() const override { return info_; }
  std::shared_ptr<SideStreams> keep_side_streams() override { return reader_.keep_side_streams(); }
  void drop_side_streams() override { reader_.drop_side_streams(); }
  void gather_side_streams_until(double seconds) override { reader_.gather_side_streams_until(seconds); }
  std::shared_ptr<AudioSource> open_audio() override { return reader_.open_audio(); }

  std::optional<Frame> read() override {
    std::optional<Frame> frame = next_frame();
    if (frame && info_.live()) frame->captured = steady_seconds();
    reader_.report_damage();
    return frame;
  }

  void seek(double seconds, Landing landing) override {
    // The first picture sets the format of all.
    if (!last_time_) hand_on(next_picture());
    const double edge = seconds - kTimeSlack;
    const double from = edge - history();
    const double ahead = from - to_seconds(*last_time_);
    // Decoding on is quicker than going back to a key frame, for a short way.
    constexpr double kShortWay = 0.5;
    if (!info_.seekable) {
      if (ahead > 0) skip_to(from, next_picture());
    } else {
      const bool is_near = !ended_ && ahead > 0 && ahead < kShortWay;
      ff::FramePtr picture = is_near ? next_picture() : nullptr;
      if (!is_near || (landing == Landing::kBefore && (!picture || to_seconds(picture->pts) >= edge))) {
        picture = rewind_to(from);
      }
      skip_to(from, std::move(picture));
    }
    land(edge, landing);
    reader_.forget_damage();
  }

 private:
  double to_seconds(std::int64_t ticks) const { return ff::to_seconds(ticks, reader_.time_base()); }

  // Deinterlacing needs the pictures before the wanted one, as it had in steady playback.
  double history() const {
    constexpr double kPictures = 2.5;
    if (deinterlace_ == Deinterlace::kFilm) return InverseTelecine::kHistory / info_.frame_rate.value();
    return kPictures / reader_.info().frame_rate.value();
  }

  ff::FramePtr next_picture() { return ended_ ? nullptr : reader_.read(); }

  std::optional<Frame> next_frame() {
    if (!landed_.empty()) {
      Frame frame = std::move(landed_.front());
      landed_.pop_front();
      return frame;
    }
    while (true) {
      if (std::optional<Frame> frame = normaliser_.pull()) return frame;
      if (ended_) return std::nullopt;
      hand_on(next_picture());
    }
  }

  ff::FramePtr rewind_to(double seconds) {
    judge_.interrupt();
    pass_on_judged();
    normaliser_.restart();
    landed_.clear();
    ended_ = false;
    return reader_.rewind_to(seconds);
  }

  void hand_on(ff::FramePtr picture) {
    ended_ = !picture;
    if (picture) last_time_ = picture->pts;
    judge_.push(std::move(picture));
    pass_on_judged();
    if (ended_) normaliser_.finish();
  }

  void pass_on_judged() {
    while (ff::FramePtr picture = judge_.pull()) {
      if (telecine_ && telecine_->notices(*picture)) {
        warn_({fmt::format("{} looks like telecined film, which judders unless its pull-down is undone", info_.name),
               Remedy::kFilm});
      }
      normaliser_.push(std::move(picture));
    }
  }

  // Of the pictures before that time, only the last are worth turning or deinterlacing.
  void skip_to(double from, ff::FramePtr picture) {
    std::deque<ff::FramePtr> recent;
    for (; picture && to_seconds(picture->pts) < from; picture = reader_.read()) {
      recent.push_back(std::move(picture));
      if (recent.size() > 2) recent.pop_front();
    }
    for (ff::FramePtr& earlier : recent) hand_on(std::move(earlier));
    hand_on(std::move(picture));
  }

  // Deinterlacing may change the frames' times, so only what comes out of it can tell.
  void land(double edge, Landing landing) {
    std::optional<Frame> before;
    std::optional<Frame> frame = next_frame();
    for (; frame && frame->seconds() < edge; frame = next_frame()) before = std::move(frame);
    if (frame) landed_.push_front(std::move(*frame));
    if (before && landing == Landing::kBefore) landed_.push_front(std::move(*before));
  }

  Notify warn_;
  PictureReader reader_;
  SourceInfo info_;
  Deinterlace deinterlace_;
  ScanJudge judge_;
  Normaliser normaliser_;
  std::optional<TelecineDetector> telecine_;
  std::deque<Frame> landed_;
  std::optional<std::int64_t> last_time_;  // of the last picture handed on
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
