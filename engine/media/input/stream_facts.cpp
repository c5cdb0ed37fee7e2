#include "media/input/stream_facts.h"

#include <algorithm>
#include <tuple>

#include "media/input/packet_clock.h"

namespace whet {
namespace {

bool is_drawn_text(AVCodecID codec) {
  return codec == AV_CODEC_ID_ANSI || codec == AV_CODEC_ID_BINTEXT || codec == AV_CODEC_ID_XBIN ||
         codec == AV_CODEC_ID_IDF;
}

bool is_believable(AVRational rate) {
  return ff::is_positive(rate) && av_q2d(rate) <= kFastestStatedRate && av_q2d(rate) >= 1 / kLongestUntimedFrame;
}

}  // namespace

bool is_moving_picture(const AVStream& stream) {
  return stream.codecpar->codec_type == AVMEDIA_TYPE_VIDEO && (stream.disposition & AV_DISPOSITION_ATTACHED_PIC) == 0;
}

bool has_sound(const AVFormatContext& format) {
  return std::ranges::any_of(streams_of(format),
                             [](const AVStream* stream) { return stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO; });
}

const AVStream& main_video_stream(const AVFormatContext& format, std::string_view input) {
  const auto streams = streams_of(format);
  const auto best = std::ranges::max_element(streams, {}, [](const AVStream* stream) {
    return std::tuple(is_moving_picture(*stream), stream->codecpar->width > 0,
                      (stream->disposition & AV_DISPOSITION_DEFAULT) != 0,
                      std::int64_t{stream->codecpar->width} * stream->codecpar->height);
  });
  if (best == streams.end() || !is_moving_picture(**best)) {
    throw Error("{}: there is no video in it; choose a clip or a picture", input);
  }
  if (is_drawn_text((*best)->codecpar->codec_id)) {
    throw Error("{}: this is text, not a video; choose a clip or a picture", input);
  }
  return **best;
}

std::optional<double> stated_duration(const AVFormatContext& format, const AVStream& video) {
  if (format.duration_estimation_method == AVFMT_DURATION_FROM_BITRATE) return std::nullopt;
  if (video.duration > 0) return ff::to_seconds(video.duration, video.time_base);
  if (format.duration <= 0) return std::nullopt;
  // Matroska states the time of its end, wherever it starts.
  const double end = ff::to_seconds(format.duration, {1, AV_TIME_BASE});
  const double start = video.start_time > 0 ? ff::to_seconds(video.start_time, video.time_base) : 0;
  return start < end ? end - start : end;
}

Rational nominal_rate(AVFormatContext& format, AVStream& video) {
  constexpr double kMostFieldsAFrame = 3;
  const AVRational guess = av_guess_frame_rate(&format, &video, nullptr);
  // The guess may be the codec header's word. r_frame_rate is measured from the times, but may count fields.
  const bool is_refuted = av_q2d(guess) < 1 / kLongestUsualFrame && is_believable(video.r_frame_rate) &&
                          av_q2d(video.r_frame_rate) > kMostFieldsAFrame * av_q2d(guess);
  for (const AVRational rate : {is_refuted ? video.r_frame_rate : guess, video.avg_frame_rate}) {
    if (is_believable(rate)) return ff::from_av(rate);
  }
  return SourceInfo().frame_rate;
}

}  // namespace whet
