// The benchmarks' scene as a file, for the measurements that include decoding.
#pragma once

#include <fmt/core.h>

#include <span>
#include <string>

#include "core/plane.h"
#include "support/temporary_folder.h"

namespace whet::bench {

// Gives FFmpeg's arguments for reading the frames, at 30 a second and with chroma that is as noisy as a camera's.
// Further filters may follow them directly.
inline std::string as_ffmpeg_input(const test::TemporaryFolder& folder, std::span<const Plane> frames) {
  std::string clip = fmt::format("YUV4MPEG2 W{} H{} F30:1 Ip Cmono\n", frames[0].width(), frames[0].height());
  for (const Plane& frame : frames) {
    clip += "FRAME\n";
    for (int y = 0; y < frame.height(); ++y) clip.append(frame.row<char>(y), frame.width());
  }
  folder.write("scene.y4m", clip);
  return "-i scene.y4m -vf format=yuv420p,noise=c1s=3:c1f=t:c2s=3:c2f=t";
}

}  // namespace whet::bench
