// Sees that each of a clip's tags is kept, or named in one warning. What FFmpeg's muxer was given is looked for in the
// finished file, so a tag that nobody thought of is not lost in silence.
#pragma once

#include "media/output/muxer.h"
#include "media/side_streams.h"
#include "media/tags/inventory.h"
#include "media/tags/tag_names.h"
#include "media/tags/xmp.h"

namespace whet {

class ClipTags {
 public:
  // `options` have side streams.
  ClipTags(Muxer& muxer, const WriterOptions& options);

  // Its eight bytes, if the result is to state it.
  std::string_view ambient_light() const { return ambient_light_; }
  const std::vector<std::int64_t>& foreign_chapters() const { return inventory_.foreign_chapters; }

  // Once the muxer has all its streams. Gives the room that it must leave before them.
  std::size_t prepare();
  // Once the muxer has finished. There is no file for a pipe or a recording.
  void complete(const PendingFile* file);

 private:
  void find_ambient_light();
  void sort_box(TagBox box);
  bool is_known_to_ffmpeg(const TagBox& box) const;
  void name_other_losses();
  void lose(std::string name) { lost_.push_back(std::move(name)); }
  void write_boxes(const PendingFile& file, std::string_view front) const;
  void check_file(const PendingFile& file);

  Muxer& muxer_;
  const WriterOptions& options_;
  const SideStreams& input_;
  TagInventory inventory_;
  ClipChanges changes_;
  bool takes_boxes_;
  std::string ambient_light_;
  std::vector<TagBox> carried_;
  std::size_t room_ = 0;
  std::vector<std::string> lost_;
};

// For a still, which holds none of them.
std::vector<std::string> clip_tag_names(const std::string& file, bool with_location);

}  // namespace whet
