#include "pipeline/shown_part.h"

#include "filters/format_after.h"

namespace whet {

std::optional<ShownPart> part_shown_by(const ExportJob& job, FrameFormat input) {
  if (job.view == View::kSideBySide) return std::nullopt;
  ShownPart part;
  for (const Stage& stage : job.chain) {
    const FrameFormat output = format_after({stage}, input);
    if (stage.runs("crop")) {
      // Its corner moves to a whole chroma sample.
      const int left = stage.settings.integer("x") >> input.chroma_shift_x << input.chroma_shift_x;
      const int top = stage.settings.integer("y") >> input.chroma_shift_y << input.chroma_shift_y;
      part = {.left = part.left + part.width * left / input.width,
              .top = part.top + part.height * top / input.height,
              .width = part.width * output.width / input.width,
              .height = part.height * output.height / input.height};
    }
    input = output;
  }
  return part;
}

}  // namespace whet
