// The most 16-bit multiply-adds that one core can do, with the instructions that `restore` uses.
#pragma once

#include <cstdint>

namespace whet::bench {

// Does about that many, on registers alone.
void multiply_add(std::int64_t count);

}  // namespace whet::bench
