#include "media/side_streams.h"

#include <algorithm>

#include "core/text.h"
#include "media/ffmpeg/versions.h"

namespace whet {
namespace {

// Leaves out the tags that describe the old encoding, and would be false of the new one.
ff::Dictionary descriptive_tags(const AVDictionary* all) {
  constexpr std::array<std::string_view, 11> kStale{"encoder",  "major_brand", "minor_version", "compatible_brands",
                                                    "duration", "bps",         "number_of_",    "_statistics",
                                                    "rotate",   "vendor_id",   "alpha_mode"};
  ff::Dictionary kept;
  const AVDictionaryEntry* entry = nullptr;
  while ((entry = av_dict_get(all, "", entry, AV_DICT_IGNORE_SUFFIX)) != nullptr) {
    const std::string key = lower_case(entry->key);
    if (std::ranges::none_of(kStale, [&](std::string_view stale) { return key.starts_with(stale); })) {
      kept.set(entry->key, entry->value);
    }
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
  }
  for (const StreamDescription& stream : others) {
    if (stream.type() == AVMEDIA_TYPE_AUDIO || stream.type() == AVMEDIA_TYPE_SUBTITLE) spools.try_emplace(stream.index);
  }
  for (const AVChapter* chapter : std::span(input.chapters, input.nb_chapters)) {
    chapters.push_back({ff::to_seconds(chapter->start, chapter->time_base),
                        ff::to_seconds(chapter->end, chapter->time_base), ff::Dictionary(chapter->metadata)});
  }
}

}  // namespace whet
