// A tensor is 16-bit fixed point. Its channels go in pairs, each the halves of one 32-bit word, and a row of it is a
// line of words for each pair.
#pragma once

#include <cstddef>
#include <cstdint>

namespace whet::network {

// What a network reckons as 1. A gate's factors have 15 bits of fraction instead.
inline constexpr int kOne = 512;
// Every line must be readable and writable for this many words on each side.
inline constexpr int kOverrun = 80;

constexpr std::int32_t pair_of(int first, int second) { return (first & 0xFFFF) | second << 16; }

struct TensorRow {
  std::int32_t* line(int pair) const { return words + pair * stride; }
  TensorRow from(int x) const { return {words + x, stride}; }
  std::int16_t at(int x, int channel) const {
    return static_cast<std::int16_t>(line(channel / 2)[x] >> (channel % 2 * 16));
  }

  std::int32_t* words = nullptr;
  std::ptrdiff_t stride = 0;
};

}  // namespace whet::network
