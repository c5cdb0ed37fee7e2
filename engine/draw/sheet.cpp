#include "draw/sheet.h"

#include <algorithm>
#include <cmath>

#include "core/aligned.h"
#include "core/error.h"
#include "core/limits.h"
#include "core/parallel.h"
#include "draw/font.h"

namespace whet {
namespace {

constexpr int kPaper = 255;
constexpr int kNameInk = 16;
constexpr int kNoteInk = 96;

std::uint32_t grey_pixel(int level) { return 0xFF000000U | 0x010101U * static_cast<unsigned>(level); }

// The number that brings the sheet nearest to the shape of a page on its side, with few cells left empty.
int columns_for(int count, int cell_width, int cell_height) {
  constexpr double kBestShape = 1.6;
  const auto cost = [&](int columns) {
    const int rows = (count + columns - 1) / columns;
    const double shape = static_cast<double>(columns) * cell_width / rows / cell_height;
    return std::abs(std::log(shape / kBestShape)) + 3.0 * (columns * rows - count) / count;
  };
  int best = 1;
  for (int columns = 2; columns <= count; ++columns) {
    if (cost(columns) < cost(best)) best = columns;
  }
  return best;
}

void print(const Plane& text, int left, int top, int ink, ScreenImage& page) {
  for (int y = 0; y < text.height(); ++y) {
    for (int x = 0; x < text.width(); ++x) {
      page.row(top + y)[left + x] = grey_pixel(kPaper + (ink - kPaper) * text.at(x, y) / 255);
    }
  }
}

Frame as_frame(const ScreenImage& page) {
  constexpr int kBt709 = 1;
  Frame frame{.channels = Channels::kRgb, .colour = {.range = Range::kFull, .primaries = kBt709}};
  for (Plane& plane : frame.planes) plane = Plane({page.width(), page.height()});
  parallel_rows(page.height(), [&](int top, int bottom) {
    const int width = page.width();
    for (int y = top; y < bottom; ++y) {
      const std::uint32_t* pixels = page.row(y);
      for (int channel = 0; channel < 3; ++channel) {
        auto* samples = frame.planes[channel].row<std::uint8_t>(y);
        for (int x = 0; x < width; ++x) samples[x] = static_cast<std::uint8_t>(pixels[x] >> (16 - 8 * channel));
      }
    }
  });
  return frame;
}

}  // namespace

Projection exact_projection(const Frame& picture, const Rect& part) {
  const int width = std::max(1, static_cast<int>(std::lround(part.width * picture.pixel_aspect.value())));
  return {.target = {0, 0, width, part.height},
          .across = {.origin = static_cast<double>(part.x),
                     .step = static_cast<double>(part.width) / width,
                     .smooth = width != part.width},
          .down = {.origin = static_cast<double>(part.y)}};
}

void SheetComposer::lay_out(std::span<const SheetPane> panes, bool still) {
  constexpr int kNarrowestCell = 180;  // that has room for a name
  int width = kNarrowestCell;
  int height = 0;
  for (const SheetPane& pane : panes) {
    width = std::max(width, pane.projection.target.width);
    height = std::max(height, pane.projection.target.height);
  }
  const int letter_size = std::max(width / 32, 16);
  const int gap = round_up(letter_size / 2, 2);
  Font name_font(letter_size);
  Font note_font(letter_size * 7 / 8);
  std::vector<std::vector<Plane>> captions;
  int caption_height = 0;
  for (const SheetPane& pane : panes) {
    std::vector<Plane>& caption = captions.emplace_back(1, name_font.render_within(pane.name, width, 4));
    for (const std::string& note : pane.notes) {
      if (!note.empty()) caption.push_back(note_font.render_within(note, width, 2));
    }
    int lines_height = 0;
    for (const Plane& lines : caption) lines_height += lines.height();
    caption_height = std::max(caption_height, lines_height);
  }

  // Panes start on even pixels, so that a clip's coarser colour treats them all alike.
  const int head = round_up(caption_height + gap / 2, 2);
  const int cell_width = round_up(width, 2) + gap;
  const int cell_height = head + round_up(height, 2) + 2 * gap;
  const int count = static_cast<int>(panes.size());
  const int columns = columns_for(count, cell_width, cell_height);
  const std::int64_t page_width = std::int64_t{columns} * cell_width + gap;
  const std::int64_t page_height = std::int64_t{(count + columns - 1) / columns} * cell_height;
  if (page_width * page_height > kMaxPixels || (!still && std::max(page_width, page_height) > kMaxVideoSide)) {
    throw Error(Remedy::kRegion, "a sheet of {} panes would be {}x{}, which is too large; show a smaller region", count,
                page_width, page_height);
  }

  page_ = ScreenImage(static_cast<int>(page_width), static_cast<int>(page_height));
  for (int y = 0; y < page_.height(); ++y) std::fill_n(page_.row(y), page_.width(), grey_pixel(kPaper));
  for (int index = 0; index < count; ++index) {
    const int left = gap + index % columns * cell_width;
    const int top = gap + index / columns * cell_height;
    int y = top;
    for (const Plane& lines : captions[index]) {
      print(lines, left, y, y == top ? kNameInk : kNoteInk, page_);
      y += lines.height();
    }
    const Rect& size = panes[index].projection.target;
    places_.push_back({left, top + head, size.width, size.height});
  }
}

Frame SheetComposer::compose(std::span<const SheetPane> panes, bool still) {
  if (page_.empty()) lay_out(panes, still);
  for (std::size_t index = 0; index < panes.size(); ++index) {
    Projection projection = panes[index].projection;
    projection.target = places_.at(index);
    converter_.draw(panes[index].picture, projection, page_);
  }
  Frame sheet = as_frame(page_);
  const Frame& first = panes.front().picture;
  sheet.timestamp = first.timestamp;
  sheet.duration = first.duration;
  sheet.time_base = first.time_base;
  return sheet;
}

}  // namespace whet
