// Microphones and speakers, on a real server.
#include "core/steady_time.h"
#include "devices/audio/microphone.h"
#include "devices/audio/speaker.h"
#include "support/audio_server.h"
#include "support/errors.h"
#include "support/eventually.h"

namespace whet::test {
namespace {

bool hears_the_hum(AudioSource& source) {
  return eventually([&] {
    const std::optional<AudioChunk> chunk = source.read();
    return chunk && std::ranges::max(chunk->samples, {}, &AudioSample::left).left > 12'000;
  });
}

TEST(Microphone, IsListedWithoutSpeakersAndFoundByEitherName) {
  AudioServer server;
  EXPECT_THAT(list_microphones(), ::testing::ElementsAre(MicrophoneInfo{"desk", "Desk", true}));
  server.hum();
  for (const char* name : {"desk", "Desk", "default"}) {
    Microphone microphone(name, [](const Message& warning) { ADD_FAILURE() << warning.text; });
    EXPECT_TRUE(hears_the_hum(*microphone.listen())) << name;
    EXPECT_NEAR(microphone.level(), 0.5, 0.15);
  }
  EXPECT_THAT([] { Microphone("lapel", {}); }, fails_with("no microphone 'lapel'"));
  server.unplug_microphone();
  ASSERT_TRUE(eventually([] { return list_microphones().empty(); }));
  EXPECT_THAT([] { Microphone("default", {}); }, fails_with("plug one in"));
}

TEST(Microphone, WarnsOnceWhenUnpluggedAndComesBack) {
  AudioServer server;
  server.hum();
  std::atomic<int> warnings = 0;
  Microphone microphone("default", [&](const Message& warning) {
    EXPECT_THAT(warning.text, ::testing::HasSubstr("'Desk' is unplugged"));
    ++warnings;
  });
  const std::shared_ptr<AudioSource> heard = microphone.listen();
  ASSERT_TRUE(hears_the_hum(*heard));
  server.unplug_microphone();
  ASSERT_TRUE(eventually([&] { return warnings > 0 && microphone.level() == 0; }));
  heard->seek(steady_seconds() + 1);
  EXPECT_FALSE(heard->read());
  server.plug_in_microphone();
  EXPECT_TRUE(hears_the_hum(*heard));
  EXPECT_EQ(warnings, 1);
}

TEST(Speaker, PlaysWhatItIsGivenAlsoAfterAStop) {
  AudioServer server;
  const std::unique_ptr<Speaker> speaker = open_speaker();
  for (const std::int16_t level : {std::int16_t{4000}, std::int16_t{9000}}) {
    ASSERT_TRUE(eventually([&] {
      speaker->write(std::vector<AudioSample>(speaker->status().room, {level, level}));
      return server.speaker_peak() >= level - 1;
    }));
    EXPECT_NEAR(server.speaker_peak(), level, level / 4.0);
    speaker->stop();
  }
}

}  // namespace
}  // namespace whet::test
