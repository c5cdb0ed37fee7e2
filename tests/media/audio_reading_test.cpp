// A file's audio, as the window plays it.
#include <gtest/gtest.h>

#include "media/audio_source.h"
#include "support/clips.h"
#include "support/lip_sync.h"

namespace whet::test {
namespace {

double first_loud_time(AudioSource& audio, double from) {
  audio.seek(from);
  for (AudioChunk chunk = audio.read().value(); chunk.seconds < 5; chunk = audio.read().value()) {
    const auto loud = std::ranges::find_if(chunk.samples, [](AudioSample sample) { return sample.left > 6000; });
    if (loud != chunk.samples.end()) return chunk.seconds + audio_seconds(loud - chunk.samples.begin());
  }
  return HUGE_VAL;
}

TEST(FileAudio, IsTimedAsTheFramesAreAfterAnySeek) {
  const TemporaryFolder folder;
  for (const auto& [name, recipe] : {std::pair("a.mp4", "-ar 44100"),
                                     {"b.ts", "-c:a mp2 -ac 2"},
                                     {"c.mkv", "-c:a libopus -output_ts_offset 7"},
                                     {"d.mov", "-c:a pcm_s24le -ac 6 -af pan=5.1\\|FL=c0\\|FR=c0\\|FC=c0"}}) {
    auto source = open_source(make_clip(folder, name, flash_and_beep(0.2) + recipe));
    source->read();
    const std::shared_ptr<AudioSource> audio = source->open_audio();
    source.reset();
    for (const double from : {0.0, 1.1, 0.5}) EXPECT_NEAR(first_loud_time(*audio, from), 1.2, 0.01) << name << from;
    EXPECT_EQ(first_loud_time(*audio, 4), HUGE_VAL) << name;
  }
}

TEST(FileAudio, ASilentClipHasNone) {
  const TemporaryFolder folder;
  const auto source = open_source(make_clip(folder, "silent.mp4"));
  source->read();
  EXPECT_EQ(source->open_audio(), nullptr);
}

}  // namespace
}  // namespace whet::test
