// Small clips for tests, made and examined with FFmpeg's own commands, so that Whet is not its own judge.
#pragma once

#include <fmt/core.h>

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "core/frame.h"
#include "pipeline/open_source.h"
#include "support/temporary_folder.h"

namespace whet::test {

// Inputs for make_clip: one second of moving picture at 160x120 and 25 frames a second, and of a tone.
inline const std::string kScene = " -f lavfi -i testsrc2=s=160x120:r=25:d=1 ";
inline const std::string kTone = " -f lavfi -i sine=d=1:r=48000 ";

struct Finished {
  int status = 0;
  std::string out;
  std::string errors;
};

// Runs a shell command in the folder.
Finished run_in(const TemporaryFolder& folder, const std::string& command);

// These run in the folder, return standard output, and throw if the command fails.
std::string ffmpeg(const TemporaryFolder& folder, const std::string& arguments);
// `entries` is like "stream=width,height". One line a stream, frame or packet, with commas between values.
std::string ffprobe(const TemporaryFolder& folder, std::string_view name, const std::string& entries,
                    const std::string& streams = "v");

// Returns the new file's path. `recipe` is FFmpeg's arguments up to the output's name.
std::string make_clip(const TemporaryFolder& folder, std::string_view name, const std::string& recipe = kScene);

// A copy of an MP4 whose last track maps (x, y) to (a x + c y, b x + d y), for `turn` = {a, b, c, d}.
// FFmpeg's command spells this differently in each version, and not at all for a mirror.
std::string make_turned(const TemporaryFolder& folder, std::string_view name, std::string_view original,
                        const std::array<int, 4>& turn);

std::vector<Frame> read_all(const std::string& input, const SourceOptions& options = {});

}  // namespace whet::test
