// Lists what a clip's file holds beside its streams. FFmpeg passes on only the tags that it knows.
#pragma once

#include "media/node_tree.h"
#include "media/tags/quicktime_tags.h"

namespace whet {

struct TagInventory {
  std::vector<TagBox> boxes;
  std::vector<std::string> others;             // the names of what no result can keep
  std::size_t chapters = 0;                    // in Matroska's first edition
  std::vector<std::int64_t> foreign_chapters;  // the ids of those in its other editions, which FFmpeg mixes in
};

// For MP4, QuickTime, Matroska, AVI, GIF and animated PNG; of any other bytes it is empty. `video` counts the tracks
// from 0.
TagInventory take_inventory(const ReadAt& read, int video);

// A box's or a chunk's four bytes, as text.
std::string readable_type(std::string_view type);

}  // namespace whet
