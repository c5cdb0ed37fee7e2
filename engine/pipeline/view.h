// How the original and the result are laid out for comparison, in the window and in an export alike.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/frame.h"

namespace whet {

enum class View : std::uint8_t { kResult, kSideBySide, kWipe, kDifference };
inline constexpr std::array<std::string_view, 4> kViewNames{"result", "side-by-side", "wipe", "difference"};

// The preset or chain in each pane.
struct PaneNames {
  std::string baseline = "Original";  // what the result is compared with
  std::string result;

  bool operator==(const PaneNames&) const = default;
};

struct Pane {
  enum class Content : std::uint8_t { kOriginal, kResult, kDifference };

  Content content = Content::kResult;
  Rect source;  // the part of that picture
  int x = 0;    // where its left edge goes in the layout
  std::string label;
};

struct ViewLayout {
  int width = 0;
  int height = 0;
  std::vector<Pane> panes;
};

// In picture pixels. `wipe` runs from 0 to 1. Panes meet on a whole chroma sample, and none is empty.
ViewLayout layout_view(View view, const Frame& frame, double wipe = 0.5, const PaneNames& names = {});

inline constexpr int kDifferenceGain = 4;

// Mid-grey plus kDifferenceGain times the change in luma, as a grey frame without HDR.
Frame difference_frame(const Frame& original, const Frame& result);

}  // namespace whet
