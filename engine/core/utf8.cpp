#include "core/utf8.h"

#include <array>
#include <bit>

namespace whet {
namespace {

// The first character that takes two, three and four bytes.
constexpr std::array<char32_t, 3> kFirstOfLength{0x80, 0x800, 0x10000};

// Removes it from `text`, which is not empty.
char32_t take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const auto following = static_cast<std::size_t>(std::countl_one(lead)) - 1;
  if (following < 1 || following > 3 || text.size() < following) return kReplacementCharacter;
  char32_t character = lead & (0x3FU >> following);
  for (const char byte : text.substr(0, following)) {
    if ((byte & 0xC0) != 0x80) return kReplacementCharacter;
    character = character << 6 | (byte & 0x3F);
  }
  const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
  if (character < kFirstOfLength.at(following - 1) || character > 0x10FFFF || surrogate) return kReplacementCharacter;
  text.remove_prefix(following);
  return character;
}

}  // namespace

std::u32string decode_utf8(std::string_view text) {
  std::u32string characters;
  while (!text.empty()) characters += take_character(text);
  return characters;
}

std::string encode_utf8(std::u32string_view characters) {
  constexpr std::array<unsigned, 4> kLeads{0, 0xC0, 0xE0, 0xF0};
  std::string text;
  for (const char32_t character : characters) {
    int following = 0;
    for (const char32_t first : kFirstOfLength) following += character >= first ? 1 : 0;
    text += static_cast<char>(kLeads.at(following) | character >> 6 * following);
    while (following-- > 0) text += static_cast<char>(0x80 | (character >> 6 * following & 0x3F));
  }
  return text;
}

}  // namespace whet
