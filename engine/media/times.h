// How far the times in media are trusted.
#pragma once

namespace whet {

// Times that are this close, in seconds, are the same.
inline constexpr double kTimeSlack = 1e-6;

// A time that is this far ahead of the times on both sides of it is damaged.
inline constexpr double kShortestFalseLeap = 0.5;

}  // namespace whet
