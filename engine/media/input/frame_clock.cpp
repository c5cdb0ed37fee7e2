#include "media/input/frame_clock.h"

#include <algorithm>
#include <cmath>

#include "media/ffmpeg/versions.h"
#include "media/input/normaliser.h"

namespace whet {
namespace {

// MP4 stores a step in 31 bits, so a finer clock could not hold a pause of half an hour.
constexpr int kFinestClock = 1'000'001;
constexpr double kFastestRate = 100'000;

// Matroska states a period in nanoseconds, which FFmpeg turns into rates like 19001/317.
AVRational as_meant(AVRational stated) {
  const double rate = av_q2d(stated);
  for (const AVRational unit : {AVRational{1, 1}, AVRational{1000, 1001}}) {
    const AVRational usual = av_mul_q({static_cast<int>(std::lround(rate / av_q2d(unit))), 1}, unit);
    if (std::abs(av_q2d(usual) / rate - 1) < 2e-5) return usual;
  }
  return stated;
}

bool is_whole_ticks(AVRational period, AVRational base) { return av_div_q(period, base).den == 1; }

std::vector<std::int64_t> first_times(Demuxer& demuxer, std::size_t packets = 144) {
  constexpr std::size_t kMostReordered = 16;
  auto [times, are_all] = demuxer.peek_video_times(packets);
  std::ranges::sort(times);
  // Pictures that belong among the last may be yet to come.
  if (!are_all) times.resize(times.size() - std::min(kMostReordered, times.size() / 2));
  return times;
}

// FFmpeg writes no rate into Matroska where frames outnumber ticks. This is the roundest one that fits their times.
std::optional<AVRational> crowded_rate(Demuxer& demuxer, double tick) {
  const auto is_crowded = [](const std::vector<std::int64_t>& times) {
    return times.size() > 2 && static_cast<double>(times.back()) - static_cast<double>(times.front()) <
                                   static_cast<double>(times.size() - 1);
  };
  if (!is_crowded(first_times(demuxer))) return std::nullopt;
  constexpr std::size_t kPackets = 2000;
  const std::vector<std::int64_t> times = first_times(demuxer, kPackets);
  if (!is_crowded(times) || times.back() == times.front()) return std::nullopt;
  const double rate =
      static_cast<double>(times.size() - 1) / (static_cast<double>(times.back() - times.front()) * tick);
  for (const int step : {1000, 100, 10, 1}) {
    const int round = step * static_cast<int>(std::lround(rate / step));
    if (round > 0 && SteadyRate::confirmed_by(times, 1 / (round * tick))) return AVRational{round, 1};
  }
  return std::nullopt;
}

}  // namespace

FrameClock::FrameClock(Demuxer& demuxer, Deinterlace deinterlace)
    : container_base_(demuxer.video().time_base), time_base_(container_base_), rate_(demuxer.info().frame_rate) {
  if (demuxer.info().kind == SourceKind::kStill) return;
  find_steady_rate(demuxer);
  const Rational made = rate_after(deinterlace, rate_);
  const AVRational period = av_inv_q(ff::to_av(made));
  if (deinterlace == Deinterlace::kFields) {
    if (!is_whole_ticks(period, time_base_)) time_base_ = av_mul_q(time_base_, {1, 2});
  } else if (deinterlace == Deinterlace::kFilm && film_rate(rate_)) {
    time_base_ = av_gcd_q(time_base_, period, kFinestClock, time_base_);
  }
}

void FrameClock::find_steady_rate(Demuxer& demuxer) {
  if ((demuxer.format().iformat->flags & AVFMT_NOTIMESTAMPS) != 0) return;
  const double tick = av_q2d(container_base_);
  const bool is_coarse = tick >= 1.0 / 2000 && tick <= 1.0 / 500;
  const AVStream& video = demuxer.video();
  AVRational usual = video.avg_frame_rate;
  if (is_coarse && !ff::is_positive(usual) && demuxer.info().seekable)
    usual = crowded_rate(demuxer, tick).value_or(usual);
  for (const AVRational stated : {usual, video.r_frame_rate}) {
    if (!ff::is_positive(stated) || av_q2d(stated) > kFastestRate) continue;
    const AVRational rate = as_meant(stated);
    const AVRational period = av_inv_q(rate);
    const AVRational base = is_coarse ? av_gcd_q(container_base_, period, kFinestClock, {0, 1}) : container_base_;
    const bool is_doubted = av_q2d(rate) > kFastestStatedRate;
    const bool is_rounded = is_coarse && !is_whole_ticks(period, container_base_);
    if (base.num == 0 || !(is_rounded || is_doubted)) continue;
    const double ticks = av_q2d(period) / tick;
    // Looking ahead would delay a pipe or a live stream, unless its frames come very fast.
    const bool looks_ahead = demuxer.info().seekable || is_doubted;
    // Any uneven stream may state its clock's rate, and a few frames refute that.
    constexpr std::size_t kFewPackets = 8;
    if (!demuxer.info().seekable && is_doubted && !SteadyRate::confirmed_by(first_times(demuxer, kFewPackets), ticks))
      continue;
    const auto steady = looks_ahead ? SteadyRate::confirmed_by(first_times(demuxer), ticks) : SteadyRate(ticks);
    if (!steady) continue;
    if (looks_ahead || std::abs(rate_.value() / av_q2d(rate) - 1) < 0.01) rate_ = ff::from_av(rate);
    if (is_rounded && rate_ == ff::from_av(rate)) {
      steady_ = steady;
      time_base_ = base;
    }
    return;
  }
}

std::int64_t FrameClock::from_periods(std::int64_t periods) const {
  return av_rescale_q(periods, av_inv_q(ff::to_av(rate_)), time_base_);
}

std::int64_t FrameClock::shortest_step() const {
  return steady_ && from_periods(1) < from_container(1) ? from_periods(1) : 1;
}

void FrameClock::restate(AVFrame& picture) {
  std::int64_t& time = picture.best_effort_timestamp;
  std::int64_t& duration = ff::duration_of(picture);
  duration = from_container(duration);
  if (time == AV_NOPTS_VALUE) return;
  if (const std::optional<std::int64_t> periods = steady_ ? steady_->periods_at(time) : std::nullopt) {
    time = from_container(steady_->first_time()) + from_periods(*periods);
    if (std::abs(duration - from_periods(1)) < from_container(1)) duration = from_periods(1);
  } else {
    time = from_container(time);
  }
}

}  // namespace whet
