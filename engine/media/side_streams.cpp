#include "media/side_streams.h"

#include <algorithm>

#include "core/text.h"
#include "media/ffmpeg/versions.h"
#include "media/tags/tag_names.h"

namespace whet {
namespace {

ff::Dictionary descriptive_tags(const AVDictionary* all) {
  ff::Dictionary kept;
  for (const auto& [key, value] : entries_of(all)) {
    if (!is_stale_tag(key)) kept.set(key.c_str(), value);
  }
  return kept;
}

// Muxers make these two afresh, from the timecode tag and from the chapters.
bool is_bookkeeping(const AVStream& stream) {
  const AVCodecParameters& about = *stream.codecpar;
  return about.codec_type == AVMEDIA_TYPE_DATA &&
         (about.codec_tag == MKTAG('t', 'm', 'c', 'd') || about.codec_tag == MKTAG('t', 'e', 'x', 't'));
}

}  // namespace

StreamDescription::StreamDescription(const AVStream& stream)
    : index(stream.index),
      parameters(ff::copy_of(*stream.codecpar)),
      time_base(stream.time_base),
      disposition(stream.disposition),
      tags(descriptive_tags(stream.metadata)) {
  if (stream.start_time != AV_NOPTS_VALUE) start = ff::to_seconds(stream.start_time, time_base);
  for (const AVPacketSideData& entry : ff::side_data_of(stream)) {
    side_data.emplace_back(entry.type, std::vector(entry.data, entry.data + entry.size));
  }
  if ((disposition & AV_DISPOSITION_ATTACHED_PIC) != 0 && stream.attached_pic.size > 0) {
    cover.reset(ff::allocated(av_packet_clone(&stream.attached_pic)));
  }
}

std::string StreamDescription::name() const {
  const char* kind = cover ? "cover" : av_get_media_type_string(type());
  std::string details = parameters->codec_id != AV_CODEC_ID_NONE ? avcodec_get_name(parameters->codec_id) : "";
  for (const char* key : {"language", "title", "filename"}) {
    const std::string_view value = tags.find(key);
    if (!value.empty() && value != "und") details += (details.empty() ? "" : ", ") + printable(value);
  }
  return fmt::format("{} track {}{}", kind != nullptr ? kind : "unknown", index,
                     details.empty() ? "" : " (" + details + ")");
}

SideStreams::SideStreams(const AVFormatContext& input, const AVStream& chosen_video)
    : video(chosen_video), tags(descriptive_tags(input.metadata)) {
  for (const AVStream* stream : std::span(input.streams, input.nb_streams)) {
    if (stream != &chosen_video && !is_bookkeeping(*stream)) others.emplace_back(*stream);
    // QuickTime has it in the timecode's track, and its muxer takes it from the video's.
    const AVDictionaryEntry* reel = av_dict_get(stream->metadata, "reel_name", nullptr, 0);
    if (reel != nullptr && is_bookkeeping(*stream)) video.tags.set(reel->key, reel->value);
  }
  for (const StreamDescription& stream : others) {
    if (stream.type() == AVMEDIA_TYPE_AUDIO || stream.type() == AVMEDIA_TYPE_SUBTITLE) spools.try_emplace(stream.index);
  }
  for (const AVChapter* chapter : std::span(input.chapters, input.nb_chapters)) {
    chapters.push_back({chapter->id, ff::to_seconds(chapter->start, chapter->time_base),
                        ff::to_seconds(chapter->end, chapter->time_base), ff::Dictionary(chapter->metadata)});
  }
}

}  // namespace whet
