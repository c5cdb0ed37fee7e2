// Dark, neutral surroundings, so that the picture is judged and not the window.
#pragma once

#include <QColor>

namespace whet::ui {

namespace colour {
inline constexpr QColor kStage{0x12, 0x12, 0x13};  // around the picture
inline constexpr QColor kWindow{0x1d, 0x1d, 0x1f};
inline constexpr QColor kCard{0x29, 0x29, 0x2c};
inline constexpr QColor kOverlay{0x16, 0x16, 0x18, 0xe6};  // on top of the picture
inline constexpr QColor kField{0x17, 0x17, 0x19};
inline constexpr QColor kControl{0x3a, 0x3a, 0x3e};
inline constexpr QColor kTrack{0x4a, 0x4a, 0x4f};
inline constexpr QColor kText{0xe8, 0xe8, 0xea};
inline constexpr QColor kQuietText{0xa2, 0xa2, 0xa8};
inline constexpr QColor kDisabledText{0x68, 0x68, 0x6d};
inline constexpr QColor kAccent{0x5c, 0xb8, 0xf0};
inline constexpr QColor kSelection{0x2b, 0x5a, 0x7a};
inline constexpr QColor kGood{0x7c, 0xd0, 0x8c};
inline constexpr QColor kWarning{0xf2, 0xb8, 0x4b};
inline constexpr QColor kDanger{0xf2, 0x6a, 0x5e};
}  // namespace colour

// Sets the application's style, palette and icon.
void apply_theme();

}  // namespace whet::ui
