// One row of a host's plane, and the rows of Whet's planes that it holds: 1, 2 or 4 that take turns, or the 3 of YUY2.
// `width` is the first row's. A host's 16-bit samples have 10 bits, at the top.
#pragma once

#include <cstdint>
#include <span>

namespace whet::library {

void split_row(const std::uint8_t* host, std::span<std::uint8_t*> rows, int width);
void split_row(const std::uint16_t* host, std::span<std::uint16_t*> rows, int width);
void join_row(std::span<const std::uint8_t*> rows, int width, std::uint8_t* host);
void join_row(std::span<const std::uint16_t*> rows, int width, std::uint16_t* host);

}  // namespace whet::library
