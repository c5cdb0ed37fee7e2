// Looks into a file with FFmpeg's demuxer, apart from any reading of its pictures.
#pragma once

#include <filesystem>

#include "media/ffmpeg/handles.h"
#include "media/tags/tag_names.h"

namespace whet {

struct MissingTags {
  TagList of_file;
  TagList of_tracks;
  TagList of_chapters;

  // For a warning: one for each kind that has any.
  std::vector<std::string> names() const;
};

// Those of the muxer's that say something of the clip.
MissingTags all_tags_of(const AVFormatContext& muxer);
// Those of them that are not in the file that it wrote. `index` is any bytes of that in which a text counts as found.
MissingTags find_missing_tags(const AVFormatContext& muxer, const std::filesystem::path& file, std::string_view index);

// Those of a whole clip that say something of it.
TagList file_tags_of(const std::filesystem::path& file);

// Empty if that stream has none near the start.
std::string first_packet_of(const std::filesystem::path& file, int stream);

}  // namespace whet
