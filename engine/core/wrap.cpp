#include "core/wrap.h"

#include <algorithm>

#include "core/utf8.h"

namespace whet {

std::vector<std::string> wrap_text(std::string_view text, const std::function<bool(const std::string&)>& fits,
                                   std::size_t most_lines) {
  const std::u32string characters = decode_utf8(text);
  std::u32string_view rest = characters;
  std::vector<std::string> lines;
  while (rest.size() > 1 && !fits(encode_utf8(rest))) {
    const std::string ending = lines.size() + 1 == most_lines ? "…" : "";
    const auto line_of = [&](std::size_t length) { return encode_utf8(rest.substr(0, length)) + ending; };
    std::size_t length = 1;
    while (length + 1 < rest.size() && fits(line_of(length + 1))) ++length;
    if (!ending.empty()) {
      lines.push_back(line_of(length));
      return lines;
    }
    const std::size_t pause = rest[length] == U' ' ? length : rest.find_last_of(U" ,:", length - 1);
    if (pause != std::u32string_view::npos && pause > 0) length = rest[pause] == U' ' ? pause : pause + 1;
    lines.push_back(line_of(length));
    rest.remove_prefix(std::min(rest.find_first_not_of(U' ', length), rest.size()));
  }
  if (!rest.empty() || lines.empty()) lines.push_back(encode_utf8(rest));
  return lines;
}

}  // namespace whet
