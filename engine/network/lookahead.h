// Fetches rows that will soon be needed, a few cache lines at a time, while the multipliers are busy with others.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "core/aligned.h"
#include "simd/unrolled.h"

namespace whet::network {

class Lookahead {
 public:
  // When too many rows are waiting, this one is left to be fetched on demand.
  template <typename T>
  void add(const T* row, std::size_t count) {
    if (count > 0 && added_ - begun_ < waiting_.size())
      waiting_[added_++ % waiting_.size()] = std::as_bytes(std::span(row, count));
  }
  void clear() {
    begun_ = added_;
    row_ = {};
  }

  // Unless it is inlined, GCC drops the fetching.
  [[gnu::always_inline]] void fetch_some() {
    if (fetched_ >= row_.size()) {
      if (begun_ == added_) return;
      row_ = waiting_[begun_++ % waiting_.size()];
      fetched_ = 0;
    }
    constexpr int kLines = 4;
    constexpr int kSecondLevel = 2;
    WHET_UNROLLED
    for (int line = 0; line < kLines; ++line, fetched_ += kVectorBytes)
      __builtin_prefetch(row_.data() + fetched_, 0, kSecondLevel);
  }

 private:
  std::array<std::span<const std::byte>, 128> waiting_;
  std::size_t added_ = 0;
  std::size_t begun_ = 0;
  std::span<const std::byte> row_;
  std::size_t fetched_ = 0;
};

}  // namespace whet::network
