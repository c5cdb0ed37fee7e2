// What a PNG or JPEG says about itself outside its tags and profile: its print resolution, gamma and primaries.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace whet {

// The file `written`, with what it can hold of the headers of `original`.
std::vector<std::uint8_t> with_still_headers(std::span<const std::uint8_t> written,
                                             std::span<const std::uint8_t> original);

// Whether it is a PNG whose tones depend on a gamma far from the usual one.
bool has_own_gamma(std::span<const std::uint8_t> file);

}  // namespace whet
