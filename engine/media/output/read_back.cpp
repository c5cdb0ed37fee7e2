#include "media/output/read_back.h"

#include <algorithm>
#include <set>
#include <span>

#include "core/text.h"

namespace whet {
namespace {

using DemuxerPtr = ff::Handle<AVFormatContext, avformat_close_input>;

// Null if it cannot be opened. It reads only the header.
DemuxerPtr open_header(const std::filesystem::path& file) {
  ff::Dictionary options;
  options.set("format_whitelist", "mov,matroska,mpegts,hevc,avi,asf,flv,mxf,ogg");
  AVFormatContext* format = nullptr;
  avformat_open_input(&format, ("file:" + file.string()).c_str(), nullptr, options.address());
  return DemuxerPtr(format);
}

// Muxers write the first two for themselves, and a track's date is its file's.
bool says_something(const std::string& key, const std::string& value, bool of_file) {
  const std::string name = lower_case(key);
  if (name == "handler_name" || is_stale_tag(name) || (name == "creation_time" && !of_file)) return false;
  return !trimmed(value).empty() && (name != "language" || value != "und");
}

void add_telling_tags(const AVDictionary* tags, bool of_file, TagList& list) {
  for (auto& tag : entries_of(tags)) {
    if (says_something(tag.first, tag.second, of_file)) list.push_back(std::move(tag));
  }
}

}  // namespace

std::vector<std::string> MissingTags::names() const {
  constexpr std::size_t kMostNamed = 12;
  std::vector<std::string> names;
  for (const auto& [owner, tags] :
       {std::pair("file's", &of_file), {"tracks'", &of_tracks}, {"chapters'", &of_chapters}}) {
    std::set<std::string_view> keys;
    std::string text;
    for (const auto& [key, value] : *tags) {
      if (keys.insert(key).second && keys.size() <= kMostNamed) text += (text.empty() ? "" : ", ") + printable(key);
    }
    if (keys.size() > kMostNamed) text += fmt::format(" and {} more", keys.size() - kMostNamed);
    if (!keys.empty()) names.push_back(fmt::format("the {} {}", owner, text));
  }
  return names;
}

MissingTags all_tags_of(const AVFormatContext& muxer) {
  MissingTags all;
  add_telling_tags(muxer.metadata, true, all.of_file);
  for (const AVStream* stream : std::span(muxer.streams, muxer.nb_streams)) {
    add_telling_tags(stream->metadata, false, all.of_tracks);
  }
  for (const AVChapter* chapter : std::span(muxer.chapters, muxer.nb_chapters)) {
    add_telling_tags(chapter->metadata, false, all.of_chapters);
  }
  return all;
}

MissingTags find_missing_tags(const AVFormatContext& muxer, const std::filesystem::path& file, std::string_view index) {
  MissingTags missing = all_tags_of(muxer);
  if (missing.names().empty()) return missing;
  const DemuxerPtr written = open_header(file);
  const MissingTags found = written ? all_tags_of(*written) : MissingTags();
  std::set<std::string_view> values;
  for (const TagList* tags : {&found.of_file, &found.of_tracks, &found.of_chapters}) {
    for (const auto& [key, value] : *tags) values.insert(value);
  }
  // A container may have its own name for a tag, or its own spelling of a value.
  const auto remove_found = [&](TagList& wanted, const TagList& alike, std::string_view bytes) {
    std::set<std::string> keys;
    for (const auto& [key, value] : alike) keys.insert(lower_case(key));
    std::erase_if(wanted, [&](const auto& tag) {
      const std::string key = lower_case(tag.first);
      if (key == "language") return values.contains(tag.second);
      // A number is too common to stand for its tag.
      const bool is_distinct = tag.second.size() > 2;
      return keys.contains(key) || (is_distinct && values.contains(tag.second)) ||
             (key == "title" && bytes.find(tag.second) != std::string_view::npos);
    });
  };
  remove_found(missing.of_file, found.of_file, {});
  remove_found(missing.of_tracks, found.of_tracks, index);
  remove_found(missing.of_chapters, found.of_chapters, {});
  return missing;
}

TagList file_tags_of(const std::filesystem::path& file) {
  const DemuxerPtr format = open_header(file);
  return format ? all_tags_of(*format).of_file : TagList();
}

std::string first_packet_of(const std::filesystem::path& file, int stream) {
  constexpr int kMostPackets = 200;
  const DemuxerPtr format = open_header(file);
  for (int count = 0; format && count < kMostPackets; ++count) {
    const ff::PacketPtr packet = ff::new_packet();
    if (av_read_frame(format.get(), packet.get()) < 0) break;
    if (packet->stream_index == stream) return {packet->data, packet->data + packet->size};
  }
  return {};
}

}  // namespace whet
