#include "support/lip_sync.h"

#include <algorithm>
#include <cstring>

#include "core/text.h"
#include "support/clips.h"

namespace whet::test {

std::string flash_and_beep(double sound_delay) {
  return fmt::format(
      "-f lavfi -i \"color=black:s=64x48:r=25:d=2,negate=enable='gte(t,1.2)'\" -itsoffset {} "
      "-f lavfi -i \"aevalsrc='sin(3000*t)*gte(t,1)':s=48000:d=1.8\" ",
      sound_delay);
}

double flash_after_beep(const TemporaryFolder& folder, const std::string& name) {
  const std::string levels = ffmpeg(folder, "-i " + name + " -fps_mode passthrough -s 1x1 -pix_fmt gray -f rawvideo -");
  const auto flash = std::ranges::find_if(levels, [](unsigned char level) { return level > 128; }) - levels.begin();
  const std::vector<float> samples = sound_in(folder, name);
  const auto beep = std::ranges::find_if(samples, [](float sample) { return sample > 0.2F; }) - samples.begin();
  return first_time_in(folder, name, "v") + static_cast<double>(flash) / 25 - first_time_in(folder, name, "a") -
         static_cast<double>(beep) / 48000;
}

double first_time_in(const TemporaryFolder& folder, const std::string& name, const std::string& streams) {
  return parse_number(split(ffprobe(folder, name, "frame=best_effort_timestamp_time", streams), '\n')[0]).value();
}

std::vector<float> sound_in(const TemporaryFolder& folder, const std::string& name) {
  const std::string bytes = ffmpeg(folder, "-i " + name + " -map 0:a -ar 48000 -f f32le -");
  std::vector<float> samples(bytes.size() / sizeof(float));
  std::memcpy(samples.data(), bytes.data(), bytes.size());
  return samples;
}

}  // namespace whet::test
