#include "pipeline/playback/soundtrack.h"

#include <gmock/gmock.h>

#include "core/error.h"
#include "support/eventually.h"

namespace whet {
namespace {

// Each sample tells its own time in milliseconds. There are none in the second tenth of a second.
class TimedAudio final : public AudioSource {
 public:
  std::optional<AudioChunk> read() override {
    if (next_ == 100) next_ = 200;
    const auto mark = static_cast<std::int16_t>(next_++);
    return AudioChunk{.seconds = mark / 1000.0, .samples = std::vector(kAudioRate / 1000, AudioSample{mark, 8000})};
  }
  void seek(double seconds) override { next_ = seconds < 0.3 ? 0 : static_cast<int>(1000 * seconds) - 50; }

 private:
  int next_ = 0;
};

class SoundtrackTest : public ::testing::Test {
 protected:
  static constexpr double kFirstHeard = 5000;

  // It takes half a second of each passage, and then stays full.
  class Tape final : public Speaker {
   public:
    explicit Tape(SoundtrackTest& test) : test_(test) {}

    Status status() override {
      const std::int64_t written = std::ssize(test_.heard());
      return {.room = kAudioRate / 2 - written, .queued = kAudioRate, .heard_at = kFirstHeard + audio_seconds(written)};
    }
    void write(std::span<const AudioSample> samples) override {
      const std::scoped_lock lock(test_.mutex);
      test_.tape.insert(test_.tape.end(), samples.begin(), samples.end());
    }
    void stop() override {
      const std::scoped_lock lock(test_.mutex);
      test_.tape.clear();
    }

   private:
    SoundtrackTest& test_;
  };

  std::vector<AudioSample> heard() {
    const std::scoped_lock lock(mutex);
    return tape;
  }

  std::vector<AudioSample> play(const Passage& passage) {
    soundtrack.play(passage);
    EXPECT_TRUE(test::eventually([&] { return soundtrack.origin(passage).has_value(); }));
    return heard();
  }

  std::mutex mutex;
  std::vector<AudioSample> tape;
  std::atomic<bool> has_server = true;
  std::atomic<int> failures = 0;
  Soundtrack soundtrack{{.source = std::make_shared<TimedAudio>(),
                         .open_speaker =
                             [this] {
                               if (!has_server) throw Error("there is no audio server");
                               return std::make_unique<Tape>(*this);
                             },
                         .failed = [this](const std::string& /*cause*/) { ++failures; }}};
};

TEST_F(SoundtrackTest, EachPassageStartsAtItsTimeAndTellsWhenThatIsHeard) {
  EXPECT_EQ(play({.number = 1, .from = 2}).at(0).left, 2000);
  EXPECT_EQ(soundtrack.origin({.number = 1}), kFirstHeard - 2);

  const std::vector<AudioSample> marked = play({.number = 2, .from = 1, .until = 1.25});
  EXPECT_EQ(marked.at(0).left, 1000);
  EXPECT_EQ(marked.back().left, 1249);
  EXPECT_EQ(soundtrack.origin({.number = 1}), std::nullopt);

  soundtrack.play(std::nullopt);
  EXPECT_TRUE(test::eventually([&] { return heard().empty(); }));
}

TEST_F(SoundtrackTest, AGapIsSilenceSoThatWhatFollowsIsInStep) {
  const std::vector<AudioSample> samples = play({.number = 1});
  EXPECT_EQ(samples.at(audio_samples(0.15)), AudioSample());
  EXPECT_EQ(samples.at(audio_samples(0.4)).left, 400);
}

TEST_F(SoundtrackTest, HalfTheVolumeIsAnEighthOfTheLevel) {
  soundtrack.set_volume(0.5);
  EXPECT_EQ(play({.number = 1}).at(0).right, 1000);
}

TEST_F(SoundtrackTest, AfterAFailureTheNextPassageTriesAgain) {
  has_server = false;
  soundtrack.play(Passage{.number = 1});
  ASSERT_TRUE(test::eventually([&] { return failures == 1; }));
  has_server = true;
  EXPECT_FALSE(play({.number = 2}).empty());
  EXPECT_EQ(failures, 1);
}

}  // namespace
}  // namespace whet
