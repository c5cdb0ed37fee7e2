#include "media/tags/quicktime_tags.h"

#include <algorithm>
#include <array>
#include <functional>

#include "media/node_tree.h"

namespace whet {
namespace {

using namespace std::string_literals;
using Place = TagBox::Place;
using Owner = TagBox::Owner;

// What comes before the children of a box that has a version, of a list, and of a video's sample description.
constexpr std::size_t kVersionBytes = 4;
constexpr std::size_t kListHeaderBytes = 8;
constexpr std::size_t kSampleFieldBytes = 78;

struct Box {
  std::string type;
  std::string_view content;
};

std::string_view after(std::string_view bytes, std::size_t count) {
  return bytes.substr(std::min(count, bytes.size()));
}

std::string four_bytes(std::size_t number) {
  return {static_cast<char>(number >> 24), static_cast<char>(number >> 16), static_cast<char>(number >> 8),
          static_cast<char>(number)};
}

std::vector<Box> boxes_in(std::string_view bytes) {
  const ReadAt read = [&](std::uint64_t offset, std::size_t size) {
    return std::string(after(bytes, offset).substr(0, size));
  };
  std::vector<Box> boxes;
  for (const nodes::Node& node : nodes::Tree(read, nodes::quicktime::header).children({.end = bytes.size()})) {
    boxes.push_back({four_bytes(node.type), bytes.substr(node.begin, node.end - node.begin)});
  }
  return boxes;
}

// Empty if there is none down that path.
std::string_view content_of(std::string_view bytes, std::initializer_list<std::string_view> path) {
  for (const std::string_view type : path) {
    const std::vector<Box> boxes = boxes_in(bytes);
    const auto found = std::ranges::find(boxes, type, &Box::type);
    if (found == boxes.end()) return {};
    bytes = found->content;
  }
  return bytes;
}

bool is_among(std::string_view type, std::initializer_list<std::string_view> types) {
  return std::ranges::count(types, type) > 0;
}

// MP4 gives this box a version, and QuickTime does not.
std::string_view children_of_meta(std::string_view meta) {
  return after(meta, meta.starts_with("\0\0\0\0"s) ? kVersionBytes : 0);
}

class Collector {
 public:
  void take_movie(std::string_view movie, int video) {
    int track = 0;
    for (const Box& box : boxes_in(movie)) {
      if (box.type == "trak") {
        take_track(box.content, track++ == video ? Owner::kVideo : Owner::kOtherTrack);
      } else if (!is_among(box.type, {"mvhd", "mvex", "iods", "clip", "ctab", "cmov", "pssh"})) {
        take(box, Place::kMovie, Owner::kFile);
      }
    }
  }

  std::vector<TagBox> found;

 private:
  void take_track(std::string_view track, Owner owner) {
    for (const Box& box : boxes_in(track)) {
      if (box.type == "udta" || box.type == "meta") take(box, Place::kMovie, owner);
    }
    if (owner != Owner::kVideo) return;
    const auto samples = boxes_in(after(content_of(track, {"mdia", "minf", "stbl", "stsd"}), kListHeaderBytes));
    if (samples.empty()) return;
    const std::string_view light = content_of(after(samples.front().content, kSampleFieldBytes), {"amve"});
    if (!light.empty()) found.push_back({Place::kSample, owner, "amve", std::string(light)});
  }

  void take(const Box& box, Place place, Owner owner) {
    // Padding; and chapters, a track's role and streaming hints, which belong to the tracks.
    if (box.content.empty() || is_among(box.type, {"free", "skip", "wide", "chpl", "kind", "tsel", "hnti", "hinf"}))
      return;
    if (box.type == "udta" && place == Place::kMovie) {
      for (const Box& child : boxes_in(box.content)) take(child, Place::kUserData, owner);
    } else if (box.type == "XMP_") {
      found.push_back({Place::kXmp, owner, box.type, std::string(box.content)});
    } else if (box.type != "meta" || !take_list(children_of_meta(box.content), owner)) {
      found.push_back({place, owner, box.type, std::string(box.content)});
    }
  }

  // False if it holds something else than a list of tags.
  bool take_list(std::string_view meta, Owner owner) {
    const std::vector<Box> keys = boxes_in(after(content_of(meta, {"keys"}), kListHeaderBytes));
    for (const Box& item : boxes_in(content_of(meta, {"ilst"}))) {
      const std::size_t index = nodes::four_cc(item.type) - 1;
      if (index < keys.size()) {
        found.push_back({Place::kKeyed, owner, std::string(keys[index].content), std::string(item.content)});
      } else {
        take_itunes(item, owner);
      }
    }
    const std::vector<Box> parts = boxes_in(meta);
    return std::ranges::all_of(parts, [](const Box& part) {
      return is_among(part.type, {"hdlr", "keys", "ilst", "free", "mhdr", "ctry", "lang"});
    });
  }

  void take_itunes(const Box& item, Owner owner) {
    // The cover is a track to FFmpeg, and the last two tell of the old encoding.
    const bool is_gapless_note = item.type == "----" && item.content.find("iTunSMPB") != std::string_view::npos;
    if (is_among(item.type, {"free", "covr", "\xa9too"}) || is_gapless_note) return;
    found.push_back({Place::kItunes, owner, item.type, std::string(item.content)});
  }
};

// `bytes`, with the content of its first box of that type changed. If there is none, one is added unless it is empty.
std::string with_changed(std::string_view bytes, std::string_view type,
                         const std::function<std::string(std::string_view)>& change) {
  std::string result;
  bool met = false;
  for (const Box& box : boxes_in(bytes)) {
    const bool is_it = !met && box.type == type;
    met = met || is_it;
    result += is_it ? whole_box(type, change(box.content)) : whole_box(box.type, box.content);
  }
  const std::string added = met ? "" : change({});
  return added.empty() ? result : result + whole_box(type, added);
}

std::string handler_box(std::string_view kind, std::string_view maker) {
  return whole_box("hdlr", std::string(8, '\0').append(kind).append(maker) + std::string(9, '\0'));
}

// The tags of one owner.
class Placer {
 public:
  Placer(std::span<const TagBox> all, Owner owner, bool is_mp4) {
    for (const TagBox& tag : all) {
      if (tag.owner != owner) continue;
      TagBox& placed = tags_.emplace_back(tag);
      if (tag.place == Place::kXmp && (!is_mp4 || owner != Owner::kFile)) placed.place = Place::kUserData;
    }
  }

  // Into the content of a `moov` or a `trak`.
  std::string put_into(std::string_view parent) const {
    return with_changed(parent, "udta", [&](std::string_view own) { return user_data(own); }) + keyed_list() +
           boxes_at(Place::kMovie);
  }

  std::string put_into_samples(std::string_view track, std::span<const char* const> path) const {
    if (!has(Place::kSample)) return std::string(track);
    if (!path.empty()) {
      return with_changed(track, path.front(),
                          [&](std::string_view inner) { return put_into_samples(inner, path.subspan(1)); });
    }
    const std::vector<Box> samples = boxes_in(after(track, kListHeaderBytes));
    if (samples.size() != 1) return std::string(track);
    const std::string_view fields = samples[0].content.substr(0, kSampleFieldBytes);
    const std::string_view extensions = after(samples[0].content, kSampleFieldBytes);
    return std::string(track.substr(0, kListHeaderBytes)) +
           whole_box(samples[0].type, std::string(fields) + merged(extensions, Place::kSample));
  }

  std::string xmp_box() const {
    const auto xmp = std::ranges::find(tags_, Place::kXmp, &TagBox::place);
    return xmp != tags_.end() ? whole_box("uuid", std::string(kXmpUuid) + xmp->content) : "";
  }

 private:
  bool has(Place place) const { return std::ranges::count(tags_, place, &TagBox::place) > 0; }

  std::string boxes_at(Place place) const {
    std::string boxes;
    for (const TagBox& tag : tags_) {
      if (tag.place == place) boxes += whole_box(tag.type, tag.content);
    }
    return boxes;
  }

  std::string merged(std::string_view own, Place place) const {
    std::string boxes;
    for (const Box& box : boxes_in(own)) {
      const bool replaced = std::ranges::any_of(tags_, [&](const TagBox& tag) {
        // FFmpeg's own box for a place is coarser, and readers would take it for the other.
        return tag.place == place && (tag.type == box.type || (tag.type == "\xa9xyz" && box.type == "loci"));
      });
      if (!replaced || box.type == "meta") boxes += whole_box(box.type, box.content);
    }
    return boxes + boxes_at(place);
  }

  std::string user_data(std::string_view own) const {
    if (!has(Place::kItunes)) return merged(own, Place::kUserData);
    const auto with_list = [&](std::string_view meta) {
      const std::string children = meta.empty() ? handler_box("mdir", "appl") : std::string(children_of_meta(meta));
      return std::string(kVersionBytes, '\0') +
             with_changed(children, "ilst", [&](std::string_view list) { return merged(list, Place::kItunes); });
    };
    return merged(with_changed(own, "meta", with_list), Place::kUserData);
  }

  std::string keyed_list() const {
    std::string keys;
    std::string items;
    std::size_t count = 0;
    for (const TagBox& tag : tags_) {
      if (tag.place != Place::kKeyed) continue;
      keys += whole_box("mdta", tag.type);
      items += whole_box(four_bytes(++count), tag.content);
    }
    if (count == 0) return {};
    return whole_box("meta", handler_box("mdta", four_bytes(0)) +
                                 whole_box("keys", four_bytes(0) + four_bytes(count) + keys) +
                                 whole_box("ilst", items));
  }

  std::vector<TagBox> tags_;
};

}  // namespace

std::string whole_box(std::string_view type, std::string_view content) {
  return four_bytes(8 + content.size()).append(type).append(content);
}

std::vector<TagBox> tag_boxes_in(std::string_view movie, int video) {
  Collector collector;
  collector.take_movie(movie, video);
  return std::move(collector.found);
}

TagBox keyed_text(std::string key, std::string_view text) {
  constexpr std::size_t kUtf8 = 1;
  return {.place = Place::kKeyed,
          .type = std::move(key),
          .content = whole_box("data", four_bytes(kUtf8) + four_bytes(0).append(text))};
}

TagBox location_box(std::string_view place) {
  constexpr std::size_t kEnglish = 0x15C7;
  return {.type = "\xa9xyz", .content = four_bytes(place.size() << 16 | kEnglish).append(place)};
}

std::string movie_with_tags(std::string_view movie, std::span<const TagBox> tags, bool is_mp4) {
  const Placer of_file(tags, Owner::kFile, is_mp4);
  const Placer of_video(tags, Owner::kVideo, is_mp4);
  const std::string with_video = with_changed(movie, "trak", [&](std::string_view track) {
    return of_video.put_into(of_video.put_into_samples(track, std::array{"mdia", "minf", "stbl", "stsd"}));
  });
  return whole_box("moov", of_file.put_into(with_video)) + of_file.xmp_box();
}

std::size_t room_for_tags(std::span<const TagBox> tags) {
  constexpr std::size_t kForLists = 320;
  constexpr std::size_t kForHeaders = 24;
  std::size_t bytes = tags.empty() ? 0 : kForLists;
  for (const TagBox& tag : tags) bytes += kForHeaders + tag.type.size() + tag.content.size();
  return bytes;
}

}  // namespace whet
