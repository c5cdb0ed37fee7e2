#include "media/input/picture_reader.h"

#include <algorithm>

#include "core/limits.h"
#include "media/ffmpeg/frames.h"
#include "media/ffmpeg/versions.h"
#include "media/input/file_audio.h"
#include "media/times.h"

namespace whet {
namespace {

// Lossless codecs, in which tapes are captured, often have no flag of their own. Others are believed.
AVFieldOrder container_field_order(const AVCodecParameters& stream) {
  const AVCodecDescriptor* codec = avcodec_descriptor_get(stream.codec_id);
  if (codec == nullptr || (codec->props & (AV_CODEC_PROP_LOSSLESS | AV_CODEC_PROP_LOSSY)) != AV_CODEC_PROP_LOSSLESS) {
    return AV_FIELD_PROGRESSIVE;
  }
  if (stream.field_order == AV_FIELD_TT || stream.field_order == AV_FIELD_TB) return AV_FIELD_TB;
  return stream.field_order == AV_FIELD_BB || stream.field_order == AV_FIELD_BT ? AV_FIELD_BT : AV_FIELD_PROGRESSIVE;
}

// The input is opened again for some seeks, and after each lost connection.
SourceOptions warning_once_of_certificates(SourceOptions options) {
  options.warn = [warn = options.warn, warned = std::make_shared<std::atomic<bool>>()](const Message& message) {
    if (message.remedy != Remedy::kVerifyTls || !warned->exchange(true)) warn(message);
  };
  return options;
}

// A picture of another size has been cropped by its codec already, or is not the one that the tag was written for.
void note_margins(AVFrame& picture, const CropTag& tag) {
  if (picture.width != tag.width || picture.height != tag.height) return;
  picture.crop_left = tag.left;
  picture.crop_top = tag.top;
  picture.crop_right = tag.right;
  picture.crop_bottom = tag.bottom;
}

}  // namespace

PictureReader::PictureReader(Address address, SourceOptions options)
    : address_(std::move(address)),
      options_(warning_once_of_certificates(std::move(options))),
      demuxer_(std::make_unique<Demuxer>(address_, options_)),
      info_(demuxer_->info()),
      clock_(*demuxer_, options_.deinterlace),
      decoder_(new_decoder()),
      stills_(address_, info_.kind, demuxer_->format(), demuxer_->video().codecpar->codec_id, options_.warn),
      clock_restarts_(demuxer_->is_broadcast_file() && clock_seems_to_restart(address_, options_)) {
  info_.frame_rate = clock_.rate();
  if (clock_restarts_) info_.duration.reset();
  if (info_.live()) reconnector_.emplace(address_, options_, clock_.container_base());
  choose_streams();
}

ff::Decoder PictureReader::new_decoder() const {
  return {info_.name, *demuxer_->video().codecpar, clock_.container_base(),
          info_.kind == SourceKind::kClip ? ff::Latency::kAny : ff::Latency::kLow};
}

std::optional<DisplayMatrix> PictureReader::display_matrix() const {
  for (const AVPacketSideData& entry : ff::side_data_of(demuxer_->video())) {
    if (entry.type != AV_PKT_DATA_DISPLAYMATRIX || entry.size < sizeof(DisplayMatrix)) continue;
    DisplayMatrix matrix;
    std::memcpy(matrix.data(), entry.data, sizeof matrix);
    return matrix;
  }
  return std::nullopt;
}

void PictureReader::choose_streams() {
  if (!demuxer_) return;
  for (AVStream* stream : std::span(demuxer_->format().streams, demuxer_->format().nb_streams)) {
    // Where parts are joined, the sound has a say in when the next one begins.
    const bool sets_clock = demuxer_->is_broadcast_file() && stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO;
    const bool is_played = audio_tap_ && audio_tap_->stream() == stream->index;
    const bool wanted = stream == &demuxer_->video() || sets_clock || is_played ||
                        (side_streams_ && side_streams_->wants(stream->index));
    stream->discard = wanted ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
  }
}

std::shared_ptr<SideStreams> PictureReader::keep_side_streams() {
  if (!demuxer_) return nullptr;
  side_streams_.emplace(*demuxer_, address_, options_);
  if (origin_) side_streams_->side_streams()->first_frame_time = input_time(0);
  choose_streams();
  return side_streams_->side_streams();
}

void PictureReader::drop_side_streams() {
  side_streams_.reset();
  choose_streams();
}

void PictureReader::gather_side_streams_until(double seconds) {
  if (side_streams_ && origin_ && !info_.live()) side_streams_->read_sound_until(*demuxer_, input_time(seconds));
}

std::shared_ptr<AudioSource> PictureReader::open_audio() {
  const AVStream* audio = demuxer_ ? main_audio_stream(demuxer_->format()) : nullptr;
  if (audio == nullptr || !origin_) return nullptr;
  if (info_.seekable) return open_file_audio(address_, options_, input_time(0));
  audio_tap_ = std::make_shared<AudioTap>(info_.name, *audio, input_time(0));
  choose_streams();
  return audio_tap_;
}

void PictureReader::feed_decoder() {
  ff::PacketPtr packet = reconnector_ ? reconnector_->read(*demuxer_) : demuxer_->read();
  if (packet && audio_tap_) audio_tap_->offer(*packet);
  if (!packet || packet->stream_index == demuxer_->video().index) {
    if (packet && side_streams_) side_streams_->look_into(*demuxer_, *packet);
    if (!packet || stills_.admits(*packet)) decoder_.send(packet.get());
  } else if (side_streams_) {
    side_streams_->keep(*demuxer_, std::move(packet));
  }
}

bool PictureReader::reconnect() {
  if (!reconnector_ || !reconnector_->reconnect(demuxer_)) return false;
  decoder_ = new_decoder();
  choose_streams();
  return true;
}

ff::FramePtr PictureReader::decode() {
  if (following_) return std::move(following_);
  while (true) {
    if (ff::FramePtr picture = decoder_.finished() ? nullptr : decoder_.receive()) {
      if (reconnector_ && reconnector_->is_repeat(picture->best_effort_timestamp)) continue;
      clock_.restate(*picture);
      return picture;
    }
    if (!decoder_.finished()) {
      feed_decoder();
    } else if (!reconnect()) {
      return nullptr;
    }
  }
}

ff::FramePtr PictureReader::read() {
  ff::FramePtr picture = decode();
  if (!picture) {
    if (origin_) return nullptr;
    throw Error("{}: no picture in it can be decoded; {}", info_.name,
                address_.kind == Address::Kind::kPipe ? "if it is an MP4, name the file instead of piping it"
                                                      : "it is damaged, unfinished or not a video");
  }
  check_picture_size(info_.name, picture->width, picture->height, info_.kind == SourceKind::kStill);
  // A live stream is usually joined between two key frames.
  if (!origin_ && info_.live()) forget_damage();
  complete(*picture);
  picture = stills_.complete(std::move(picture));
  stamp(*picture);
  return picture;
}

// What the container says stands in for what the codec leaves unsaid.
void PictureReader::complete(AVFrame& picture) const {
  AVStream& video = demuxer_->video();
  const AVCodecParameters& stated = *video.codecpar;
  picture.sample_aspect_ratio = av_guess_sample_aspect_ratio(&demuxer_->format(), &video, &picture);
  if (picture.color_range == AVCOL_RANGE_UNSPECIFIED) picture.color_range = stated.color_range;
  if (picture.colorspace == AVCOL_SPC_UNSPECIFIED) picture.colorspace = stated.color_space;
  if (picture.color_trc == AVCOL_TRC_UNSPECIFIED) picture.color_trc = stated.color_trc;
  if (picture.color_primaries == AVCOL_PRI_UNSPECIFIED) picture.color_primaries = stated.color_primaries;
  if (!ff::is_interlaced(picture)) ff::set_field_order(picture, container_field_order(stated));
  if (const std::optional<CropTag>& crop = demuxer_->crop()) note_margins(picture, *crop);
}

// A leap is a true pause only if the next picture goes on from there. A false one would crowd all that follow.
std::int64_t PictureReader::believed_time(const AVFrame& picture) {
  const std::int64_t time = picture.best_effort_timestamp;
  if (time == AV_NOPTS_VALUE || info_.kind != SourceKind::kClip) return time;
  const auto leaps_from = [&](std::int64_t earlier) {
    return ff::to_seconds(time, time_base()) >= ff::to_seconds(earlier, time_base()) + kShortestFalseLeap;
  };
  const bool is_first = !last_time_ && info_.seekable;
  if (!is_first && !(last_time_ && leaps_from(*last_time_ + last_duration_))) return time;
  following_ = decode();
  const std::int64_t next = following_ ? following_->best_effort_timestamp : AV_NOPTS_VALUE;
  if (next == AV_NOPTS_VALUE || !(is_first ? leaps_from(next) : next < time && next > *last_time_)) return time;
  met_false_time_ = true;
  return is_first ? next - ff::duration_of(picture) : AV_NOPTS_VALUE;
}

void PictureReader::stamp(AVFrame& picture) {
  std::int64_t& duration = ff::duration_of(picture);
  if (duration <= 0) duration = std::max<std::int64_t>(1, ff::to_ticks(1 / info_.frame_rate.value(), time_base()));
  std::int64_t time = believed_time(picture);
  time_is_guessed_ = time == AV_NOPTS_VALUE;
  if (time_is_guessed_) time = last_time_ ? *last_time_ + last_duration_ : origin_.value_or(0);
  if (last_time_) time = std::max(time, *last_time_ + clock_.shortest_step());
  if (!origin_) {
    origin_ = time;
    if (side_streams_) side_streams_->side_streams()->first_frame_time = input_time(0);
  }
  last_time_ = time;
  last_duration_ = duration;
  picture.pts = time - *origin_;
}

void PictureReader::restart() {
  decoder_.restart();
  stills_.restart();
  following_.reset();
  last_time_.reset();
  if (side_streams_) side_streams_->restart();
}

void PictureReader::map_splices() {
  if (!splices_ && demuxer_->is_broadcast_file() && (clock_restarts_ || demuxer_->clock().has_shifted())) {
    splices_ = std::make_shared<SpliceMap>(address_, options_);
  }
  demuxer_->clock().follow(splices_);
}

// An index may call any picture a key frame. H.264's and HEVC's decoders then wait for a true one, but older ones
// predict from grey.
ff::FramePtr PictureReader::read_key_picture() {
  ff::FramePtr picture = read();
  const AVCodecID codec = demuxer_->video().codecpar->codec_id;
  if (codec == AV_CODEC_ID_H264 || codec == AV_CODEC_ID_HEVC) return picture;
  while (picture && picture->pict_type == AV_PICTURE_TYPE_B) picture = read();
  if (picture && (picture->pict_type == AV_PICTURE_TYPE_P || picture->pict_type == AV_PICTURE_TYPE_S)) return nullptr;
  return picture;
}

ff::FramePtr PictureReader::rewind_to(double seconds) {
  if (!origin_) read();
  map_splices();
  if (side_streams_) side_streams_->read_subtitles_until(*demuxer_, input_time(seconds));
  // Sound and subtitles for a time may lie earlier in the file than its picture.
  constexpr double kSideStreamLead = 4;
  // Containers without an index land anywhere near the time, so go further back until it is early enough.
  for (double lead = side_streams_ ? kSideStreamLead : 0;; lead = std::max(1.0, 3 * lead)) {
    const double aim = std::max(seconds - lead, 0.0);
    if ((aim == 0 && side_streams_) || !demuxer_->seek(ff::to_ticks(input_time(aim), clock_.container_base()))) break;
    restart();
    ff::FramePtr picture = read_key_picture();
    if (picture && !time_is_guessed_ && picture->pts >= 0 &&
        ff::to_seconds(picture->pts, time_base()) <= std::max(seconds, 0.0)) {
      return picture;
    }
    if (aim == 0) break;
  }
  demuxer_ = std::make_unique<Demuxer>(address_, options_);
  choose_streams();
  restart();
  return read();
}

void PictureReader::forget_damage() {
  decoder_.take_damage();
  decoder_.take_complaint();
  stills_.take_damage();
  if (demuxer_) demuxer_->take_damage();
  met_false_time_ = false;
}

void PictureReader::report_damage() {
  if (warned_) return;
  const bool in_pictures = decoder_.take_damage() || decoder_.take_complaint() || stills_.take_damage();
  if (!in_pictures && !(demuxer_ && demuxer_->take_damage()) && !met_false_time_) return;
  warned_ = true;
  options_.warn({fmt::format("{} is damaged or cut short; every {} that decodes is kept", info_.name,
                             info_.kind == SourceKind::kStill ? "part" : "frame"),
                 Remedy::kWholeCopy});
}

}  // namespace whet
