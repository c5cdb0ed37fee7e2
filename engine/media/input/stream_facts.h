// What an open container says of its streams, and how much of that is to be believed.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "media/ffmpeg/log.h"
#include "media/source_info.h"

namespace whet {

// A higher frame rate is usually a clock's, and is believed only if the frames' times bear it out.
inline constexpr double kFastestStatedRate = 480;

inline std::span<AVStream*> streams_of(const AVFormatContext& format) { return {format.streams, format.nb_streams}; }
inline bool is_named(const AVFormatContext& format, std::string_view name) { return format.iformat->name == name; }
// Its parts come over connections of their own.
inline bool is_playlist(const AVFormatContext& format) { return is_named(format, "hls") || is_named(format, "dash"); }
// Cover art is not.
bool is_moving_picture(const AVStream& stream);
bool has_sound(const AVFormatContext& format);
// The default one, and the largest among equals. Throws an Error that names `input` if there is none.
const AVStream& main_video_stream(const AVFormatContext& format, std::string_view input);

std::optional<double> stated_duration(const AVFormatContext& format, const AVStream& video);
Rational nominal_rate(AVFormatContext& format, AVStream& video);

}  // namespace whet
