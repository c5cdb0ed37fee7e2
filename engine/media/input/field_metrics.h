// How the fields of pictures relate: whether two belong together, and whether one repeats another.
#pragma once

#include <cstddef>
#include <cstdint>

namespace whet {

// Every second row of a plane, in samples of one byte or two.
struct Field {
  const std::uint8_t* first_row = nullptr;
  std::ptrdiff_t stride = 0;  // in bytes, between its own rows
  int width = 0;
  int rows = 0;
  int depth = 8;
};

// The fields of both functions are alike in size and depth. Samples count as of 8 bits, and only in whole blocks.
inline constexpr int kFieldBlockWidth = 16;
inline constexpr int kFieldBlockRows = 8;

// The sum of absolute differences in the block that differs most, so that a small movement stands out from noise.
int field_change(const Field& a, const Field& b);

struct Combing {
  std::int64_t total = 0;  // of how far rows stand out from both their neighbours
  int worst_block = 0;     // the most samples in one block that plainly do
};

// Of the picture in which each row of `lower` lies beneath that row of `upper`.
Combing combing_of(const Field& upper, const Field& lower);

}  // namespace whet
