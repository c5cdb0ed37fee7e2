// Text as pixels, in the font that the build embeds.
#pragma once

#include <memory>
#include <string_view>

#include "core/plane.h"

struct FT_FaceRec_;     // NOLINT(readability-identifier-naming): FreeType's name
struct FT_LibraryRec_;  // NOLINT(readability-identifier-naming): likewise

namespace whet {

// Text is UTF-8, and comes out as 8-bit coverage. One thread at a time uses it.
class Font {
 public:
  explicit Font(int pixel_size);

  int line_height() const;
  int width_of(std::string_view text);
  // One line, as wide as the text.
  Plane render(std::string_view text);
  // A user's text, wrapped, and cut short if it must be. Only a single letter can be wider than `width`.
  Plane render_within(std::string_view text, int width, std::size_t most_lines);

 private:
  std::shared_ptr<FT_LibraryRec_> library_;
  FT_FaceRec_* face_ = nullptr;  // the library owns it
};

}  // namespace whet
