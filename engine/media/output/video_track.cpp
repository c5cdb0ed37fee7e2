#include "media/output/video_track.h"

#include <algorithm>
#include <cmath>

#include "media/output/encoder_choice.h"
#include "media/output/encoder_settings.h"
#include "media/output/encoder_use.h"
#include "media/output/speed_step.h"

namespace whet {
namespace {

// HDR metadata may be in the container, in the pictures, or in both. The output gets it in both.
constexpr std::array<std::pair<AVPacketSideDataType, AVFrameSideDataType>, 2> kHdrMetadata{
    {{AV_PKT_DATA_MASTERING_DISPLAY_METADATA, AV_FRAME_DATA_MASTERING_DISPLAY_METADATA},
     {AV_PKT_DATA_CONTENT_LIGHT_LEVEL, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL}}};

constexpr std::array kKeptAsItIs{AV_PKT_DATA_SPHERICAL, AV_PKT_DATA_STEREO3D, AV_PKT_DATA_ICC_PROFILE};

void add_container_hdr(const StreamDescription& input, AVFrame& picture) {
  for (const auto& [type, bytes] : input.side_data) {
    for (const auto& [in_container, in_picture] : kHdrMetadata) {
      if (type != in_container || av_frame_get_side_data(&picture, in_picture) != nullptr) continue;
      std::ranges::copy(bytes, ff::allocated(av_frame_new_side_data(&picture, in_picture, bytes.size()))->data);
    }
  }
}

}  // namespace

VideoTrack::VideoTrack(Muxer& muxer, const WriterOptions& options, const Frame& first, double delay,
                       std::string_view ambient_light)
    : muxer_(muxer),
      options_(options),
      use_(encoder_use_for(options, muxer.container(), first)),
      choice_(choose_encoder(options.encoders != nullptr ? std::span(*options.encoders) : encoders(), use_,
                             muxer.container(), first, options.warn)),
      codec_(choice_.spec->codec),
      converter_(first, *choice_.spec, muxer.container(), options.warn, options.encoding),
      metadata_(options, muxer.container(), codec_, first, ambient_light),
      shift_(ff::to_ticks(delay, ff::to_av(first.time_base)) - first.timestamp) {
  warn_of_idle_quality(codec_, options.encoding, options.warn);
  constexpr double kMatroskaTicksASecond = 1000;
  if (muxer.container().is_matroska() && options.frame_rate.value() > kMatroskaTicksASecond) {
    options.warn(fmt::format(".{} counts time in milliseconds, so some frames share a time; .mp4 keeps each one's own",
                             muxer.container().extension));
  }
  const ff::FramePtr picture = converter_.convert(first);
  if (options.side_streams && !options.sdr) add_container_hdr(options.side_streams->video, *picture);
  encoder_ = open_encoder(*picture,
                          codec_ == Codec::kRaw ? av_inv_q(ff::to_av(options.frame_rate)) : ff::to_av(first.time_base));
  describe_stream(*picture);
}

VideoEncoder VideoTrack::open_encoder(const AVFrame& first, AVRational time_base) {
  ff::Dictionary settings = encoder_options(*choice_.spec, use_, first);
  can_hurry_ = options_.recording && set_speed_step(settings, codec_, speed_step_) && speed_step_ < kLastSpeedStep;
  if (muxer_.wants_global_header()) settings.set("flags", "+global_header");
  return {choice_, use_, first, time_base, std::move(settings)};
}

void VideoTrack::change_to_faster_encoder(const AVFrame& next) {
  ++speed_step_;
  VideoEncoder faster = open_encoder(next, context().time_base);
  if (!std::ranges::equal(faster.headers(), encoder_->headers())) {
    can_hurry_ = false;
    return;
  }
  encode(nullptr);
  encoder_ = std::move(faster);
  if (speed_step_ == 1) options_.warn("the encoder cannot keep up, so the recording goes on with faster settings");
}

void VideoTrack::describe_stream(const AVFrame& first) {
  stream_ = &muxer_.add_stream(context().time_base);
  ff::check(avcodec_parameters_from_context(stream_->codecpar, &context()), "describe the video");
  stream_->sample_aspect_ratio = context().sample_aspect_ratio;
  stream_->avg_frame_rate = context().framerate;
  stream_->disposition = AV_DISPOSITION_DEFAULT;
  // Apple's players open HEVC only under this tag.
  if (codec_ == Codec::kHevc && muxer_.container().extension != "mkv") {
    stream_->codecpar->codec_tag = MKTAG('h', 'v', 'c', '1');
  }
  for (const auto& [in_container, in_picture] : kHdrMetadata) {
    if (const AVFrameSideData* entry = av_frame_get_side_data(&first, in_picture)) {
      ff::add_side_data(*stream_, in_container, {entry->data, entry->size});
    }
  }
  metadata_.describe(*stream_);
  if (!options_.side_streams) return;
  const StreamDescription& input = options_.side_streams->video;
  ff::add_tags(stream_->metadata, input.tags);
  for (const auto& [type, bytes] : input.side_data) {
    if (type == AV_PKT_DATA_ICC_PROFILE && options_.sdr) continue;
    if (std::ranges::count(kKeptAsItIs, type) > 0) ff::add_side_data(*stream_, type, bytes);
  }
}

// Y4M has a rate, and no times.
std::int64_t VideoTrack::evenly_timed(const Frame& frame) {
  const double due = ff::to_seconds(frame.timestamp + shift_, ff::to_av(frame.time_base)) * options_.frame_rate.value();
  if (std::abs(due - static_cast<double>(count_)) > 1.5 && !std::exchange(warned_of_timing_, true)) {
    options_.warn("the input's frame rate varies, and Y4M spaces frames evenly; .mkv keeps each frame's time");
  }
  return count_;
}

void VideoTrack::write(const Frame& frame) {
  const ff::FramePtr picture = converter_.convert(frame);
  picture->pts = codec_ == Codec::kRaw ? evenly_timed(frame) : frame.timestamp + shift_;
  const bool has_own = codec_ != Codec::kRaw && frame.duration > 0;
  durations_[picture->pts] =
      has_own ? frame.duration : av_rescale_q(1, av_inv_q(context().framerate), context().time_base);
  if (std::exchange(wants_speed_step_, false) && can_hurry_) change_to_faster_encoder(*picture);
  metadata_.remember(frame, picture->pts);
  ++count_;
  encode(picture.get());
}

void VideoTrack::finish(const std::stop_token& stop) { encode(nullptr, stop); }

void VideoTrack::encode(const AVFrame* picture, const std::stop_token& stop) {
  encoder_->encode(picture, [&](AVPacket& packet) {
    if (stop.stop_requested()) throw Cancelled();
    if (const auto known = durations_.extract(packet.pts)) packet.duration = known.mapped();
    metadata_.restore(packet);
    // x265 leaves the decoding time unset in a clip too short to reorder.
    if (codec_ == Codec::kHevc && count_ <= 2) packet.dts = packet.pts;
    before_packet(ff::to_seconds(packet.dts != AV_NOPTS_VALUE ? packet.dts : packet.pts, context().time_base));
    muxer_.write(*stream_, packet, context().time_base);
  });
}

}  // namespace whet
