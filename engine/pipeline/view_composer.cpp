#include "pipeline/view_composer.h"

#include <algorithm>

#include "draw/font.h"

namespace whet {
namespace {

int luma_like_planes(const Frame& frame) { return frame.channels == Channels::kRgb ? 3 : 1; }

// Graphics in HDR sit at reference white, far below the brightest code.
int white_of(const Frame& frame) { return (frame.colour.is_hdr() ? 150 : 235) * frame.planes[0].format().scale(); }

void make_opaque(const Rect& area, Frame& frame) {
  if (!frame.alpha.empty()) frame.alpha.crop(area).fill(frame.alpha.format().max_value());
}

void copy_pane(const Frame& from, const Pane& pane, Frame& to) {
  const auto copy = [&](const Plane& source, Plane& target, int shift) {
    const int width = -(-pane.source.width >> shift);
    target.crop({pane.x >> shift, 0, width, target.height()})
        .copy_from(source.crop({pane.source.x >> shift, 0, width, source.height()}));
    // The gap after a picture whose width splits a chroma sample.
    const int end = (pane.x >> shift) + width;
    const int gap = std::min(target.width() - end, shift == 0 ? (1 << from.chroma_shift_x) - 1 : 0);
    if (gap > 0) target.crop({end, 0, gap, target.height()}).fill(0);
  };
  for (int i = 0; i < to.plane_count(); ++i) copy(from.planes[i], to.planes[i], i > 0 ? to.chroma_shift_x : 0);
  if (!to.alpha.empty()) copy(from.alpha, to.alpha, 0);
}

Frame blank_like(const Frame& frame, const ViewLayout& layout) {
  const PlaneFormat whole{layout.width, layout.height, frame.depth()};
  Frame blank = frame;
  for (int i = 0; i < frame.plane_count(); ++i) blank.planes[i] = Plane(frame.plane_format(i, whole));
  if (!frame.alpha.empty()) blank.alpha = Plane(whole);
  return blank;
}

}  // namespace

Frame ViewComposer::compose(const Frame& original, const Frame& result) {
  if (view_ == View::kResult) return result;
  const ViewLayout layout = layout_view(view_, result, wipe_, names_);
  Frame frame = view_ == View::kDifference ? difference_frame(original, result) : blank_like(result, layout);
  for (const Pane& pane : layout.panes) {
    if (pane.content != Pane::Content::kDifference) {
      copy_pane(pane.content == Pane::Content::kOriginal ? original : result, pane, frame);
    }
    draw_label(pane, frame);
  }
  if (view_ == View::kWipe && layout.panes.size() == 2) {
    const Rect line{layout.panes[1].x - 1, 0, 2, layout.height};
    for (int i = 0; i < luma_like_planes(frame); ++i) frame.planes[i].crop(line).fill(white_of(frame));
    make_opaque(line, frame);
  }
  return frame;
}

void ViewComposer::draw_label(const Pane& pane, Frame& frame) {
  const int size = std::max(frame.height() / 30, 10);
  const int margin = size / 2;
  const int room = pane.source.width - 4 * margin;
  // Fewer letters than this would name nothing.
  if (pane.label.empty() || room < 3 * size) return;
  Plane& ink = lettering_[pane.content];
  if (ink.empty()) ink = Font(size).render_within(pane.label, room, 3);
  const Rect plate{pane.x + margin, margin, ink.width() + 2 * margin, ink.height() + margin};
  if (margin + plate.width > pane.source.width || margin + plate.height > frame.height()) return;
  make_opaque(plate, frame);
  for (int i = luma_like_planes(frame); i < frame.plane_count(); ++i) {
    const int across = frame.chroma_shift_x;
    const int down = frame.chroma_shift_y;
    frame.planes[i]
        .crop({plate.x >> across, plate.y >> down, plate.width >> across, plate.height >> down})
        .fill(1 << (frame.depth() - 1));
  }
  const int black = 16 * frame.planes[0].format().scale();
  for (int i = 0; i < luma_like_planes(frame); ++i) {
    Plane area = frame.planes[i].crop(plate);
    for (int y = 0; y < plate.height; ++y) {
      for (int x = 0; x < plate.width; ++x) {
        const Rect in_text{x - margin, y - margin / 2, 1, 1};
        const int cover = ink.contains(in_text) ? ink.at(in_text.x, in_text.y) : 0;
        const int shaded = (area.at(x, y) + 3 * black) / 4;
        area.set(x, y, shaded + (white_of(frame) - shaded) * cover / 255);
      }
    }
  }
}

}  // namespace whet
