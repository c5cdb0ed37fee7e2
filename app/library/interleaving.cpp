#include "library/interleaving.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "library/interleaving.cpp"
#include <hwy/foreach_target.h>
// The order matters: foreach_target.h comes before any header that uses vectors.
#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::library::HWY_NAMESPACE {
namespace {

using namespace whet::HWY_NAMESPACE;

template <typename Sample>
constexpr int kSpareBits = sizeof(Sample) == 1 ? 0 : 6;

// The host's rows have no room after them, so their last samples go one by one.
template <int kCount, typename Sample>
void split(const Sample* host, Sample* const* rows, int width) {
  const Tag<Sample> d;
  int x = 0;
  for (; x + kLanes<Sample> <= width; x += kLanes<Sample>, host += kCount * kLanes<Sample>) {
    std::array<Vector<Sample>, kCount> parts{};
    if constexpr (kCount == 1) parts[0] = hn::LoadU(d, host);
    if constexpr (kCount == 2) hn::LoadInterleaved2(d, host, parts[0], parts[1]);
    if constexpr (kCount == 4) hn::LoadInterleaved4(d, host, parts[0], parts[1], parts[2], parts[3]);
    for (int at = 0; at < kCount; ++at) hn::StoreU(hn::ShiftRight<kSpareBits<Sample>>(parts[at]), d, rows[at] + x);
  }
  for (; x < width; ++x) {
    for (int at = 0; at < kCount; ++at) rows[at][x] = *host++ >> kSpareBits<Sample>;
  }
}

template <int kCount, typename Sample>
void join(const Sample* const* rows, int width, Sample* host) {
  const Tag<Sample> d;
  int x = 0;
  for (; x + kLanes<Sample> <= width; x += kLanes<Sample>, host += kCount * kLanes<Sample>) {
    const auto part = [&](int at)
                          WHET_INLINE_LAMBDA { return hn::ShiftLeft<kSpareBits<Sample>>(hn::LoadU(d, rows[at] + x)); };
    if constexpr (kCount == 1) hn::StoreU(part(0), d, host);
    if constexpr (kCount == 2) hn::StoreInterleaved2(part(0), part(1), d, host);
    if constexpr (kCount == 4) hn::StoreInterleaved4(part(0), part(1), part(2), part(3), d, host);
  }
  for (; x < width; ++x) {
    for (int at = 0; at < kCount; ++at) *host++ = static_cast<Sample>(rows[at][x] << kSpareBits<Sample>);
  }
}

// YUY2 is luma in turn with chroma, which is U in turn with V. It goes through a short run of that chroma.
constexpr int kRun = 512;

void split_yuy2(const std::uint8_t* host, std::uint8_t* const* rows, int width) {
  std::array<std::uint8_t, kRun> chroma;
  for (int x = 0; x < width; x += kRun) {
    const int count = std::min(kRun, width - x);
    split<2>(host + 2 * x, std::array{rows[0] + x, chroma.data()}.data(), count);
    if (count % 2 != 0) chroma[count] = host[2 * (x + count) + 1];
    split<2>(chroma.data(), std::array{rows[1] + x / 2, rows[2] + x / 2}.data(), (count + 1) / 2);
  }
}

void join_yuy2(const std::uint8_t* const* rows, int width, std::uint8_t* host) {
  std::array<std::uint8_t, kRun> chroma;
  for (int x = 0; x < width; x += kRun) {
    const int count = std::min(kRun, width - x);
    join<2>(std::array{rows[1] + x / 2, rows[2] + x / 2}.data(), (count + 1) / 2, chroma.data());
    join<2>(std::array<const std::uint8_t*, 2>{rows[0] + x, chroma.data()}.data(), count, host + 2 * x);
    if (count % 2 == 0) continue;
    host[2 * width] = rows[0][width - 1];
    host[2 * width + 1] = chroma[count];
  }
}

}  // namespace

void split_bytes(const std::uint8_t* host, std::span<std::uint8_t*> rows, int width) {
  constexpr std::array kByCount{split<1, std::uint8_t>, split<2, std::uint8_t>, split_yuy2, split<4, std::uint8_t>};
  kByCount.at(rows.size() - 1)(host, rows.data(), width);
}

void split_words(const std::uint16_t* host, std::span<std::uint16_t*> rows, int width) {
  rows.size() == 1 ? split<1>(host, rows.data(), width) : split<2>(host, rows.data(), width);
}

void join_bytes(std::span<const std::uint8_t*> rows, int width, std::uint8_t* host) {
  constexpr std::array kByCount{join<1, std::uint8_t>, join<2, std::uint8_t>, join_yuy2, join<4, std::uint8_t>};
  kByCount.at(rows.size() - 1)(rows.data(), width, host);
}

void join_words(std::span<const std::uint16_t*> rows, int width, std::uint16_t* host) {
  rows.size() == 1 ? join<1>(rows.data(), width, host) : join<2>(rows.data(), width, host);
}

}  // namespace whet::library::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet::library {

HWY_EXPORT(split_bytes);
HWY_EXPORT(split_words);
HWY_EXPORT(join_bytes);
HWY_EXPORT(join_words);

void split_row(const std::uint8_t* host, std::span<std::uint8_t*> rows, int width) {
  HWY_DYNAMIC_DISPATCH(split_bytes)(host, rows, width);
}

void split_row(const std::uint16_t* host, std::span<std::uint16_t*> rows, int width) {
  HWY_DYNAMIC_DISPATCH(split_words)(host, rows, width);
}

void join_row(std::span<const std::uint8_t*> rows, int width, std::uint8_t* host) {
  HWY_DYNAMIC_DISPATCH(join_bytes)(rows, width, host);
}

void join_row(std::span<const std::uint16_t*> rows, int width, std::uint16_t* host) {
  HWY_DYNAMIC_DISPATCH(join_words)(rows, width, host);
}

}  // namespace whet::library
#endif
