#include "draw/font.h"

#include <freetype/freetype.h>

#include <algorithm>
#include <memory>

#include "core/error.h"
#include "core/resources.h"
#include "core/text.h"
#include "core/utf8.h"
#include "core/wrap.h"

namespace whet {
namespace {

void check(FT_Error status) {
  if (status != 0) throw Error("cannot draw text: FreeType error {}", status);
}

void draw_glyph(const FT_GlyphSlotRec& glyph, int pen, int baseline, Plane& line) {
  const FT_Bitmap& bitmap = glyph.bitmap;
  for (int row = 0; row < static_cast<int>(bitmap.rows); ++row) {
    for (int column = 0; column < static_cast<int>(bitmap.width); ++column) {
      const int x = pen + glyph.bitmap_left + column;
      const int y = baseline - glyph.bitmap_top + row;
      if (!line.contains({x, y, 1, 1})) continue;
      line.set(x, y, std::max<int>(line.at(x, y), bitmap.buffer[row * bitmap.pitch + column]));
    }
  }
}

int in_pixels(FT_Pos position) { return static_cast<int>((position + 32) / 64); }

}  // namespace

Font::Font(int pixel_size) {
  FT_Library library = nullptr;
  check(FT_Init_FreeType(&library));
  library_.reset(library, FT_Done_FreeType);
  const std::string_view font = resource("font.ttf");
  check(FT_New_Memory_Face(library, reinterpret_cast<const FT_Byte*>(font.data()), std::ssize(font), 0, &face_));
  check(FT_Set_Pixel_Sizes(face_, 0, pixel_size));
}

int Font::line_height() const { return in_pixels(face_->size->metrics.ascender - face_->size->metrics.descender); }

int Font::width_of(std::string_view text) {
  FT_Pos pen = 0;
  for (const char32_t letter : decode_utf8(text)) {
    check(FT_Load_Char(face_, letter, FT_LOAD_NO_HINTING));
    pen += face_->glyph->advance.x;
  }
  return in_pixels(pen) + 1;
}

Plane Font::render(std::string_view text) {
  Plane line({.width = width_of(text), .height = line_height()});
  line.fill(0);
  FT_Pos pen = 0;
  for (const char32_t letter : decode_utf8(text)) {
    check(FT_Load_Char(face_, letter, FT_LOAD_RENDER | FT_LOAD_NO_HINTING));
    draw_glyph(*face_->glyph, in_pixels(pen), in_pixels(face_->size->metrics.ascender), line);
    pen += face_->glyph->advance.x;
  }
  return line;
}

Plane Font::render_within(std::string_view text, int width, std::size_t most_lines) {
  constexpr std::size_t kMostBytes = 1000;
  const auto fits = [&](const std::string& line) { return width_of(line) <= width; };
  const std::vector<std::string> lines = wrap_text(printable(text, kMostBytes), fits, most_lines);
  int widest = 1;
  for (const std::string& line : lines) widest = std::max(widest, width_of(line));
  Plane block({.width = widest, .height = line_height() * static_cast<int>(lines.size())});
  block.fill(0);
  int top = 0;
  for (const std::string& line : lines) {
    const Plane ink = render(line);
    block.crop({0, top, ink.width(), ink.height()}).copy_from(ink);
    top += ink.height();
  }
  return block;
}

}  // namespace whet
