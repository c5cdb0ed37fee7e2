// A fuzz target defines try_text. Refusing the text with an Error is right; anything else that goes wrong is a finding.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

namespace whet::fuzz {

void try_text(std::string_view text);

// Reads the text as a file.
inline auto reader_of(std::string_view text) {
  return [text](std::uint64_t offset, std::size_t size) {
    return std::string(text.substr(std::min<std::uint64_t>(offset, text.size()), size));
  };
}

inline void require(bool holds) {
  if (!holds) std::abort();
}

// For a check on what Whet itself printed, which it must never refuse.
template <typename Check>
void require_that(const Check& check) {
  try {
    require(check());
  } catch (...) {
    std::abort();
  }
}

}  // namespace whet::fuzz
