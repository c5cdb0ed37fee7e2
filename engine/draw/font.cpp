#include "draw/font.h"

#include <freetype/freetype.h>

#include <algorithm>
#include <memory>

#include "core/error.h"
#include "core/resources.h"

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

}  // namespace

Plane render_text(std::string_view text, int pixel_size) {
  FT_Library library = nullptr;
  check(FT_Init_FreeType(&library));
  // The library owns the face.
  const std::unique_ptr<FT_LibraryRec_, decltype(&FT_Done_FreeType)> owner(library, FT_Done_FreeType);
  const std::string_view font = resource("font.ttf");
  FT_Face face = nullptr;
  check(FT_New_Memory_Face(library, reinterpret_cast<const FT_Byte*>(font.data()), std::ssize(font), 0, &face));
  check(FT_Set_Pixel_Sizes(face, 0, pixel_size));

  const auto pixels = [](FT_Pos position) { return static_cast<int>((position + 32) / 64); };
  const FT_Size_Metrics& metrics = face->size->metrics;
  // No letter is twice as wide as its size.
  Plane line({.width = 2 * pixel_size * static_cast<int>(text.size()) + 1,
              .height = pixels(metrics.ascender - metrics.descender)});
  line.fill(0);
  FT_Pos pen = 0;
  for (const char letter : text) {
    check(FT_Load_Char(face, static_cast<unsigned char>(letter), FT_LOAD_RENDER | FT_LOAD_NO_HINTING));
    draw_glyph(*face->glyph, pixels(pen), pixels(metrics.ascender), line);
    pen += face->glyph->advance.x;
  }
  return line.crop({.width = pixels(pen) + 1, .height = line.height()});
}

}  // namespace whet
