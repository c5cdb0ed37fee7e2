#include "media/output/side_stream_writer.h"

extern "C" {
#include <libavutil/timecode.h>
}

#include <algorithm>

#include "media/times.h"

namespace whet {
namespace {

// The tag gives the first frame's timecode, so it moves on with a cut.
void advance_timecode(AVDictionary*& tags, double seconds, Rational rate) {
  const AVDictionaryEntry* stated = av_dict_get(tags, "timecode", nullptr, 0);
  AVTimecode timecode{};
  if (stated == nullptr || av_timecode_init_from_string(&timecode, ff::to_av(rate), stated->value, nullptr) < 0) return;
  std::array<char, AV_TIMECODE_STR_SIZE> text{};
  av_timecode_make_string(&timecode, text.data(), static_cast<int>(std::lround(seconds * rate.value())));
  ff::check(av_dict_set(&tags, "timecode", text.data(), 0), "keep the timecode");
}

// The container's date is at best that of the capture. Its make and model are likely to be fuller.
void add_stamp(AVDictionary*& tags, const CamcorderStamp& stamp) {
  const auto add = [&](const char* key, const std::string& value, int flags) {
    if (!value.empty()) ff::check(av_dict_set(&tags, key, value.c_str(), flags), "keep the camcorder's date");
  };
  add("creation_time", stamp.date, 0);
  add("make", stamp.make, AV_DICT_DONT_OVERWRITE);
  add("model", stamp.model, AV_DICT_DONT_OVERWRITE);
}

// A damaged time that lies ahead would crowd all the sound up to there. Without one, a packet follows the last.
void remove_false_leap(AVPacket& packet, const AVPacket& following, AVRational base) {
  if (packet.pts == AV_NOPTS_VALUE || following.pts == AV_NOPTS_VALUE) return;
  if (ff::to_seconds(packet.pts, base) > ff::to_seconds(following.pts, base) + kShortestFalseLeap) {
    packet.pts = packet.dts = AV_NOPTS_VALUE;
  }
}

}  // namespace

double sound_lead(const SideStreams& side_streams) {
  double lead = 0;
  for (const StreamDescription& stream : side_streams.others) {
    if (stream.type() == AVMEDIA_TYPE_AUDIO && stream.start) {
      // Opus states how much of its start is only the decoder's warm-up.
      const AVCodecParameters& sound = *stream.parameters;
      const double warm_up = sound.codec_id == AV_CODEC_ID_OPUS ? sound.initial_padding / 48'000.0 : 0;
      lead = std::max(lead, side_streams.first_frame_time - *stream.start - warm_up);
    }
  }
  return lead;
}

SideStreamWriter::SideStreamWriter(Muxer& muxer, const WriterOptions& options, Timeline timeline,
                                   std::vector<std::int64_t> foreign_chapters)
    : muxer_(muxer),
      options_(options),
      side_streams_(*options.side_streams),
      timeline_(timeline),
      foreign_chapters_(std::move(foreign_chapters)) {
  ff::add_tags(muxer.format().metadata, side_streams_.tags);
  add_stamp(muxer.format().metadata, side_streams_.camcorder.take(timeline.start));
  if (timeline.trimmed) {
    for (AVDictionary** tags : {&muxer.format().metadata, &muxer.format().streams[0]->metadata}) {
      advance_timecode(*tags, timeline.start - side_streams_.first_frame_time, options.frame_rate);
    }
  }
  std::string dropped;
  for (const StreamDescription& input : side_streams_.others) {
    if (!add(input)) dropped += (dropped.empty() ? "" : ", ") + input.name();
  }
  if (!dropped.empty()) options.warn(fmt::format("left out of the .{}: {}", muxer.container().extension, dropped));
  // Where a cut falls is known only at the end, and the muxers take chapters then too.
  if (!options.end) add_chapters();
}

bool SideStreamWriter::add(const StreamDescription& input) {
  TrackSetting setting{
      muxer_, input, timeline_, options_.warn, options_.budget.audio_bit_rate, options_.keeps_location};
  if (options_.encoding.for_sending && !setting.stereo_bit_rate)
    setting.stereo_bit_rate = sending_audio_bit_rate(input);
  if (input.cover || input.type() == AVMEDIA_TYPE_ATTACHMENT) return add_attachment(setting);
  if (!side_streams_.spools.contains(input.index)) return false;
  Lane& lane = lanes_.emplace_back(Lane{.input = &input});
  if (setting.container_is("y4m")) return false;
  lane.track = input.type() == AVMEDIA_TYPE_AUDIO ? open_audio_track(setting) : open_subtitle_track(setting);
  return lane.track != nullptr;
}

bool SideStreamWriter::add_attachment(const TrackSetting& setting) {
  const StreamDescription& input = setting.input;
  const AVCodecID codec = input.parameters->codec_id;
  // A photograph has tags of its own.
  if (input.cover && !options_.keeps_location) return false;
  if (input.cover && codec != AV_CODEC_ID_MJPEG && codec != AV_CODEC_ID_PNG) return false;
  if (input.cover && setting.container_is("mp4") && !options_.recording && input.parameters->width > 0) {
    covers_.emplace_back(&setting.add_stream(), ff::allocated(av_packet_clone(input.cover.get())));
    return true;
  }
  if (!setting.container_is("mkv")) return false;
  AVStream& stream = setting.add_stream();
  if (!input.cover) return true;
  // Matroska keeps a cover as an attached file.
  AVCodecParameters& file = *stream.codecpar;
  file.codec_type = AVMEDIA_TYPE_ATTACHMENT;
  av_freep(static_cast<void*>(&file.extradata));
  file.extradata =
      static_cast<std::uint8_t*>(ff::allocated(av_mallocz(input.cover->size + AV_INPUT_BUFFER_PADDING_SIZE)));
  file.extradata_size = input.cover->size;
  std::copy_n(input.cover->data, input.cover->size, file.extradata);
  stream.disposition = 0;
  const bool png = codec == AV_CODEC_ID_PNG;
  av_dict_set(&stream.metadata, "filename", png ? "cover.png" : "cover.jpg", AV_DICT_DONT_OVERWRITE);
  av_dict_set(&stream.metadata, "mimetype", png ? "image/png" : "image/jpeg", AV_DICT_DONT_OVERWRITE);
  return true;
}

void SideStreamWriter::add_chapters() {
  constexpr AVRational kMilliseconds{1, 1000};
  AVFormatContext& format = muxer_.format();
  for (const Chapter& chapter : side_streams_.chapters) {
    if (chapter.start >= timeline_.end || (timeline_.trimmed && chapter.end <= timeline_.start)) continue;
    if (std::ranges::count(foreign_chapters_, chapter.id) > 0) continue;
    // The context frees its chapters.
    auto* added = static_cast<AVChapter*>(ff::allocated(av_mallocz(sizeof(AVChapter))));
    int count = static_cast<int>(format.nb_chapters);
    ff::check(av_dynarray_add_nofree(static_cast<void*>(&format.chapters), &count, added), "keep the chapters");
    format.nb_chapters = count;
    added->id = count;
    added->time_base = kMilliseconds;
    added->start = ff::to_ticks(std::max(chapter.start - timeline_.start, 0.0), kMilliseconds);
    added->end =
        std::max(added->start, ff::to_ticks(std::min(chapter.end, timeline_.end) - timeline_.start, kMilliseconds));
    ff::add_tags(added->metadata, chapter.tags);
  }
}

void SideStreamWriter::write_until(double seconds) {
  for (auto& [stream, cover] : std::exchange(covers_, {})) muxer_.write(*stream, *cover, stream->time_base);
  for (auto& [input, track, next] : lanes_) {
    PacketSpool& spool = side_streams_.spools.at(input->index);
    const bool is_sound = input->type() == AVMEDIA_TYPE_AUDIO;
    for (auto& [packet, following] = next;; packet = std::exchange(following, nullptr)) {
      if (!packet) packet = spool.pop();
      if (!packet) break;
      if (!following) following = spool.pop();
      if (!track) continue;
      if (is_sound && following) remove_false_leap(*packet, *following, input->time_base);
      // Sound waits until it has wholly passed, since the end may yet cut it.
      const std::int64_t length = is_sound ? packet->duration : 0;
      if (packet->pts != AV_NOPTS_VALUE &&
          ff::to_seconds(packet->pts + length, input->time_base) > timeline_.start + seconds) {
        break;
      }
      track->write(*packet);
    }
  }
}

void SideStreamWriter::finish() {
  write_until(HUGE_VAL);
  if (options_.end) add_chapters();
  for (const Lane& lane : lanes_) {
    if (lane.track) lane.track->finish();
  }
}

}  // namespace whet
