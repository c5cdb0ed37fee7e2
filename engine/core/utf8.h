// Users' text as characters. It may hold any bytes.
#pragma once

#include <string>
#include <string_view>

namespace whet {

inline constexpr char32_t kReplacementCharacter = 0xFFFD;

// A byte that is no part of a valid character becomes the replacement character.
std::u32string decode_utf8(std::string_view text);
std::string encode_utf8(std::u32string_view characters);

}  // namespace whet
