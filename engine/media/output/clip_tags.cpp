#include "media/output/clip_tags.h"

#include <fcntl.h>

#include <algorithm>

#include "core/text.h"
#include "media/file_reader.h"
#include "media/output/read_back.h"
#include "media/tags/ambient_light.h"

namespace whet {
namespace {

using Place = TagBox::Place;

// Its meaning is laid down by QuickTime, iTunes or 3GPP, and has nothing to do with the picture.
bool is_descriptive(const TagBox& box) {
  constexpr auto kStandard =
      std::to_array<std::string_view>({"name", "titl", "auth", "dscp", "cprt", "perf", "gnre", "albm", "yrrc", "rtng",
                                       "clsf", "kywd", "loci", "coll", "urat", "date"});
  if (box.place != Place::kUserData) return box.place == Place::kKeyed || box.place == Place::kItunes;
  return box.type.starts_with('\xa9') || std::ranges::count(kStandard, box.type) > 0;
}

// It tells of the old encoding, or of a start that has moved.
bool is_stale(const TagBox& box, const ClipChanges& changes) {
  if (box.place == Place::kKeyed) return is_stale_tag(box.type) || (changes.time && box.type == "timecode");
  const bool is_ffmpegs = box.type == "\xa9swr" && box.content.find("Lavf") != std::string::npos;
  return is_ffmpegs || box.type == "\xa9too" || (changes.time && box.type == "\xa9TIM");
}

bool holds_a_picture(const TagBox& box) {
  return box.content.find("\xff\xd8\xff") != std::string::npos || box.content.find("\x89PNG") != std::string::npos;
}

std::string name_of_box(const TagBox& box) {
  if (box.place == Place::kXmp) return "XMP";
  if (is_descriptive(box)) return "the tag " + printable(readable_type(box.type));
  return fmt::format("a maker's {} ({})", box.content.find("Exif") != std::string::npos ? "EXIF" : "data",
                     readable_type(box.type));
}

void remove_location(AVDictionary*& tags) {
  for (const auto& [key, value] : entries_of(tags)) {
    if (is_location_tag(key)) av_dict_set(&tags, key.c_str(), nullptr, AV_DICT_MATCH_CASE);
  }
}

// These are applied to the picture, kept, or named by whoever writes the video.
bool is_dealt_with(AVPacketSideDataType type) {
  constexpr std::array kTypes{AV_PKT_DATA_DISPLAYMATRIX,
                              AV_PKT_DATA_CPB_PROPERTIES,
                              AV_PKT_DATA_MASTERING_DISPLAY_METADATA,
                              AV_PKT_DATA_CONTENT_LIGHT_LEVEL,
                              AV_PKT_DATA_DOVI_CONF,
                              AV_PKT_DATA_SPHERICAL,
                              AV_PKT_DATA_STEREO3D,
                              AV_PKT_DATA_ICC_PROFILE,
                              AV_PKT_DATA_PALETTE};
  const char* name = av_packet_side_data_name(type);
  return std::ranges::count(kTypes, type) > 0 || ff::is_crop(type) || name == nullptr ||
         std::string_view(name).starts_with("Ambient");
}

}  // namespace

ClipTags::ClipTags(Muxer& muxer, const WriterOptions& options)
    : muxer_(muxer),
      options_(options),
      input_(*options.side_streams),
      changes_{.picture = options.reshaped, .time = options.trimmed || options.end},
      takes_boxes_(muxer.container().is_quicktime() && !options.recording) {
  for (const auto& [type, bytes] : input_.video.side_data) changes_.picture |= type == AV_PKT_DATA_DISPLAYMATRIX;
  if (options.input_file.empty()) return;
  const Descriptor file(open(options.input_file.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  inventory_ = take_inventory(reader_of(file.get(), options.input_file), input_.video.index);
  if (!options.sdr) find_ambient_light();
}

void ClipTags::find_ambient_light() {
  const AVCodecParameters& video = *input_.video.parameters;
  if (const auto box = std::ranges::find(inventory_.boxes, Place::kSample, &TagBox::place);
      box != inventory_.boxes.end()) {
    if (box->content.size() == kAmbientLightBytes) ambient_light_ = box->content;
  } else if (video.codec_id == AV_CODEC_ID_HEVC && Colour{.transfer = video.color_trc}.is_hdr()) {
    ambient_light_ = ambient_light_in_hevc(
        {reinterpret_cast<const char*>(video.extradata), static_cast<std::size_t>(video.extradata_size)});
    if (ambient_light_.empty())
      ambient_light_ = ambient_light_in_hevc(first_packet_of(options_.input_file, input_.video.index));
  }
}

// Then the muxer has it as a tag, and that is checked at the end.
bool ClipTags::is_known_to_ffmpeg(const TagBox& box) const {
  constexpr auto kNumbers = std::to_array<std::string_view>(
      {"loci", "trkn", "disk", "cpil", "gnre", "stik", "tves", "tvsn", "pgap", "hdvd", "pcst", "akID", "egid"});
  if (std::ranges::count(kNumbers, box.type) > 0 && (box.place == Place::kItunes || box.type == "loci")) return true;
  const std::string_view text = std::string_view(box.content).substr(0, box.content.find_last_not_of('\0') + 1);
  const auto has_it = [&](const ff::Dictionary& tags) {
    return std::ranges::any_of(entries_of(tags.get()), [&](const auto& tag) {
      return box.place == Place::kKeyed ? tag.first == box.type : !tag.second.empty() && text.ends_with(tag.second);
    });
  };
  return has_it(input_.tags) || has_it(input_.video.tags) ||
         std::ranges::any_of(input_.others, has_it, &StreamDescription::tags);
}

void ClipTags::sort_box(TagBox box) {
  const bool tells_the_place = is_location_tag(box.type) || (box.type == "----" && is_location_tag(box.content));
  if (box.place == Place::kSample || is_stale(box, changes_) || (tells_the_place && !options_.keeps_location)) return;
  // XMP and a maker's data may hold the place, so leaving them out is what was asked for.
  if (!options_.keeps_location && !is_descriptive(box)) return;
  // A maker's data may also state a turn or a time, or show what was cut away.
  const bool is_safe =
      is_descriptive(box) || box.place == Place::kXmp || (!changes_.picture && !changes_.time && !holds_a_picture(box));
  if (!takes_boxes_ || !is_safe || box.owner == TagBox::Owner::kOtherTrack) {
    if (!is_known_to_ffmpeg(box)) lose(name_of_box(box));
    return;
  }
  if (box.place == Place::kXmp) {
    for (const std::string_view name : remove_false_xmp(box.content, changes_)) lose(std::string(name));
  }
  carried_.push_back(std::move(box));
}

void ClipTags::name_other_losses() {
  for (const std::string& name : inventory_.others) lose(name);
  // FFmpeg passes over a chapter that starts before the one listed before it.
  const auto is_own = [&](const Chapter& chapter) { return std::ranges::count(foreign_chapters(), chapter.id) == 0; };
  if (std::cmp_less(std::ranges::count_if(input_.chapters, is_own), inventory_.chapters))
    lose("chapters that are out of order");
  for (const auto& [type, bytes] : input_.video.side_data) {
    if (!is_dealt_with(type)) lose(fmt::format("the video's {}", av_packet_side_data_name(type)));
  }
  if (ambient_light_.empty()) return;
  if (takes_boxes_) {
    carried_.push_back({Place::kSample, TagBox::Owner::kVideo, "amve", ambient_light_});
  } else if (muxer_.format().streams[0]->codecpar->codec_id != AV_CODEC_ID_HEVC) {
    lose("the ambient viewing environment (amve)");
  }
}

std::size_t ClipTags::prepare() {
  AVFormatContext& format = muxer_.format();
  if (!options_.keeps_location) {
    remove_location(format.metadata);
    for (AVStream* stream : std::span(format.streams, format.nb_streams)) remove_location(stream->metadata);
  }
  for (TagBox& box : std::exchange(inventory_.boxes, {})) sort_box(std::move(box));
  name_other_losses();
  if (!takes_boxes_) return 0;

  // FFmpeg writes a place into MP4 where phones and their galleries do not look.
  const AVDictionaryEntry* place = av_dict_get(format.metadata, "location", nullptr, 0);
  const auto is_a_place = [](const TagBox& box) { return box.type == "\xa9xyz" || box.type == "loci"; };
  if (place != nullptr && std::ranges::none_of(carried_, is_a_place)) carried_.push_back(location_box(place->value));
  // Any tag may turn out to have no box of its own, and then needs a key.
  std::vector<TagBox> most = carried_;
  for (auto& [key, value] : entries_of(format.metadata)) {
    if (key != "creation_time") most.push_back(keyed_text(std::move(key), value));
  }
  return room_ = room_for_tags(most);
}

// The file begins with the room, and then `front`: the muxer's `ftyp` and `moov`. Both move to the very start, and
// what is left of the room becomes padding, so that no sample moves.
void ClipTags::write_boxes(const PendingFile& file, std::string_view front) const {
  constexpr std::size_t kHeader = 8;
  const std::size_t movie_at = nodes::four_cc(front.substr(0, 4));
  std::string bytes =
      std::string(front.substr(0, movie_at)) +
      movie_with_tags(front.substr(movie_at + kHeader), carried_, muxer_.container().extension == "mp4");
  const std::size_t space = room_ + front.size();
  if (bytes.size() + kHeader > space)
    throw Error("{}: its tags outgrew the room that was left for them", options_.output);
  bytes += whole_box("free", std::string(space - bytes.size() - kHeader, '\0'));
  const int failure = lseek(file.descriptor(), 0, SEEK_SET) < 0 ? errno : write_fully(file.descriptor(), bytes);
  if (failure != 0) throw_write_error(options_.output, failure);
}

void ClipTags::check_file(const PendingFile& file) {
  std::string front;
  if (takes_boxes_) {
    const ReadAt read = reader_of(file.descriptor(), options_.output);
    const nodes::Node movie =
        nodes::Tree(read, nodes::quicktime::header).find({.begin = room_}, {nodes::four_cc("moov")});
    if (!exists(movie)) throw Error("{}: its index cannot be read back; check the disk", options_.output);
    front = read(room_, movie.end - room_);
    if (room_ > 0) write_boxes(file, front);
  }
  MissingTags missing = find_missing_tags(muxer_.format(), file.working_path(), front);
  if (room_ > 0 && !missing.of_file.empty()) {
    for (auto& [key, value] : std::exchange(missing.of_file, {})) {
      const bool has_a_key = std::ranges::count(carried_, key, &TagBox::type) > 0;
      if (key == "creation_time") {
        lose("the tag creation_time");
      } else if (!has_a_key) {
        carried_.push_back(keyed_text(std::move(key), value));
      }
    }
    write_boxes(file, front);
  }
  for (std::string& name : missing.names()) lose(std::move(name));
}

void ClipTags::complete(const PendingFile* file) {
  if (muxer_.container().extension == "y4m") {
    for (std::string& name : all_tags_of(muxer_.format()).names()) lose(std::move(name));
    if (!input_.chapters.empty()) lose("the chapters");
  } else if (file != nullptr) {
    check_file(*file);
  }
  if (!lost_.empty()) options_.warn(describe_lost_tags(muxer_.container().extension, lost_));
}

std::vector<std::string> clip_tag_names(const std::string& file, bool with_location) {
  MissingTags tags{.of_file = file_tags_of(file)};
  if (!with_location) std::erase_if(tags.of_file, [](const auto& tag) { return is_location_tag(tag.first); });
  std::vector<std::string> names = tags.names();
  const Descriptor opened(open(file.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  const TagInventory inventory = take_inventory(reader_of(opened.get(), file), 0);
  for (const TagBox& box : inventory.boxes) {
    if (with_location && box.place != Place::kSample && !is_descriptive(box)) names.push_back(name_of_box(box));
  }
  names.insert(names.end(), inventory.others.begin(), inventory.others.end());
  return names;
}

}  // namespace whet
