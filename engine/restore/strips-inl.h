// Moves a row between a plane and vectors whose lanes are side-by-side strips of it.
// Highway includes this file once for each instruction set.
#if defined(WHET_RESTORE_STRIPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHET_RESTORE_STRIPS_INL_H
#undef WHET_RESTORE_STRIPS_INL_H
#else
#define WHET_RESTORE_STRIPS_INL_H
#endif

#include <cstdint>
#include <cstring>

#include "core/aligned.h"
#include "core/plane.h"
#include "restore/lanes-inl.h"
#include "simd/rounding-inl.h"
#include "simd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::restore::HWY_NAMESPACE {

using whet::HWY_NAMESPACE::nearest_int;
using whet::HWY_NAMESPACE::transpose;

// Samples travel a 32-bit word at a time. In vectors they are in 8-bit units, less 128.
class Strips {
 public:
  // How many pixels are loaded before and after each strip.
  static constexpr int kBorder = 16;

  // The first strip starts at `left`, at or before the picture's edge. `width` is a multiple of 4.
  Strips(const PlaneFormat& format, int left, int width, AlignedVector<std::uint32_t>& scratch)
      : format_(format), left_(left), width_(width) {
    // Squares of words run past the end of the last strip.
    scratch.resize(static_cast<std::size_t>(width + 2 * kBorder) / 2 * kLanes + kLanes);
    line_ = scratch.data();
  }

  void load(const Plane& plane, int y, Vector* pixels) const {
    format_.depth > 8 ? load(plane.row<std::uint16_t>(y), pixels) : load(plane.row<std::uint8_t>(y), pixels);
  }

  // Stores pixels + blend * changes.
  void store(const Vector* pixels, const Vector* changes, float blend, Plane& plane, int y) const {
    format_.depth > 8 ? store(pixels, changes, blend, plane.row<std::uint16_t>(y))
                      : store(pixels, changes, blend, plane.row<std::uint8_t>(y));
  }

 private:
  using Words = hn::RebindToUnsigned<Floats>;
  using Square = std::array<hn::Vec<Words>, kLanes>;

  template <typename Sample>
  void load(const Sample* row, Vector* pixels) const {
    constexpr int kBits = 8 * sizeof(Sample);
    constexpr int kPerWord = 32 / kBits;
    auto* samples = reinterpret_cast<std::byte*>(line_) + (kBorder - left_) * sizeof(Sample);
    std::memcpy(samples, row, format_.row_bytes());
    for (int beyond = 1; beyond <= kBorder; ++beyond) {
      for (const int x : {-beyond, format_.width - 1 + beyond}) {
        std::memcpy(samples + x * kBits / 8, row + mirrored(x, format_.width), sizeof(Sample));
      }
    }
    const int words = (width_ + 2 * kBorder) / kPerWord;
    const Vector unit = all(1.0F / static_cast<float>(format_.scale()));
    pixels -= kBorder;
    for (int first = 0; first < words; first += kLanes) {
      Square square;
      WHET_UNROLLED
      for (int lane = 0; lane < kLanes; ++lane)
        square[lane] = hn::LoadU(Words(), line_ + lane * (width_ / kPerWord) + first);
      transpose(Words(), square);
      for (int word = 0; word < std::min(kLanes, words - first); ++word, pixels += kPerWord) {
        WHET_UNROLLED
        for (int at = 0; at < kPerWord; ++at) {
          const auto code = hn::ShiftRightSame(square[word], at * kBits) & hn::Set(Words(), (1U << kBits) - 1);
          pixels[at] =
              hn::MulSub(hn::ConvertTo(kFloats, hn::BitCast(hn::RebindToSigned<Floats>(), code)), unit, all(128));
        }
      }
    }
  }

  template <typename Sample>
  void store(const Vector* pixels, const Vector* changes, float blend, Sample* row) const {
    constexpr int kBits = 8 * sizeof(Sample);
    constexpr int kPerWord = 32 / kBits;
    const Vector scale = all(static_cast<float>(format_.scale()));
    const Vector highest = all(static_cast<float>(format_.max_value()));
    const int words = width_ / kPerWord;
    // The last square runs into the next strip, so it is stored first.
    for (int first = (words - 1) / kLanes * kLanes; first >= 0; first -= kLanes) {
      Square square;
      for (int word = 0; word < kLanes; ++word) {
        const int x = std::min(first + word, words - 1) * kPerWord;
        auto codes = hn::Zero(Words());
        WHET_UNROLLED
        for (int at = 0; at < kPerWord; ++at) {
          const Vector value = hn::MulAdd(changes[x + at], all(blend), pixels[x + at] + all(128)) * scale;
          codes |= hn::ShiftLeftSame(hn::BitCast(Words(), nearest_int(hn::Clamp(value, all(0), highest))), at * kBits);
        }
        square[word] = codes;
      }
      transpose(Words(), square);
      WHET_UNROLLED
      for (int lane = 0; lane < kLanes; ++lane) hn::StoreU(square[lane], Words(), line_ + lane * words + first);
    }
    std::memcpy(row, reinterpret_cast<const Sample*>(line_) - left_, format_.row_bytes());
  }

  PlaneFormat format_;
  int left_;
  int width_;
  std::uint32_t* line_ = nullptr;
};

}  // namespace whet::restore::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
