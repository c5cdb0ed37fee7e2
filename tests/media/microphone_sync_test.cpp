// The clocks here are simulated, so an hour takes seconds.
#include "media/output/microphone_sync.h"

#include <gmock/gmock.h>

#include <random>

namespace whet {
namespace {

constexpr double kBoot = 1000;  // the steady clock at the first frame

// A tenth of a second of tone begins each ten seconds of true time, from the fifth on.
class ClickingMicrophone final : public AudioSource {
 public:
  explicit ClickingMicrophone(double speed) : speed_(speed) {}

  std::optional<AudioChunk> read() override {
    constexpr int kChunk = kAudioRate / 50;
    while (true_time(taken_ + kChunk) <= now) {
      const double begins = true_time(std::exchange(taken_, taken_ + kChunk));
      if (begins >= unplugged_at && begins < plugged_in_at) continue;
      AudioChunk chunk{.seconds = kBoot + begins + jitter_(random_), .samples = std::vector(kChunk, kHiss)};
      if (const double phase = std::fmod(begins + 10, 10); phase < 4.9 || phase > 5.1) return chunk;
      for (int i = 0; i < kChunk; ++i) {
        const double phase = std::fmod(true_time(taken_ - kChunk + i), 10);
        if (phase >= 5 && phase < 5.1) chunk.samples[i].left = 20'000;
      }
      return chunk;
    }
    return std::nullopt;
  }
  void seek(double /*seconds*/) override {}

  static constexpr AudioSample kHiss{1000, 1000};
  double now = 0;
  double unplugged_at = HUGE_VAL;
  double plugged_in_at = HUGE_VAL;

 private:
  // It was already listening before the first frame.
  double true_time(std::int64_t samples) const { return audio_seconds(samples) / speed_ - 0.7; }

  double speed_;
  std::int64_t taken_ = 0;
  std::mt19937 random_{1};
  std::uniform_real_distribution<> jitter_{0, 0.003};
};

struct Track {
  std::int64_t length = 0;
  std::vector<double> clicks;
  std::int64_t silent = 0;  // samples
  double longest_wait = 0;  // of the video for its audio
};

// The camera's clock, which the recording keeps to, runs at `speed`.
Track record(ClickingMicrophone& microphone, double speed, int seconds) {
  Track track;
  MicrophoneSync sync(microphone, [&, was_loud = false](std::span<const AudioSample> samples) mutable {
    for (const AudioSample sample : samples) {
      const bool is_loud = sample.left > 10'000;
      if (is_loud && !std::exchange(was_loud, true)) track.clicks.push_back(audio_seconds(track.length));
      was_loud = is_loud;
      track.silent += sample.right == 0 ? 1 : 0;
      ++track.length;
    }
  });
  std::mt19937 random(2);
  std::exponential_distribution<> delay(200);
  for (int frame = 0; frame < 30 * seconds; ++frame) {
    microphone.now = frame / 30.0 / speed + delay(random);
    sync.follow(frame / 30.0, kBoot + microphone.now);
    track.longest_wait = std::max(track.longest_wait, frame / 30.0 - audio_seconds(track.length));
  }
  microphone.now += 0.1;
  sync.finish(seconds);
  return track;
}

// Left alone, the two would end more than a second apart.
TEST(MicrophoneSync, StaysInStepForAnHourWithNoGap) {
  constexpr double kCameraSpeed = 0.9999;
  ClickingMicrophone microphone(1.0002);
  const Track track = record(microphone, kCameraSpeed, 3600);
  EXPECT_EQ(track.length, 3600 * kAudioRate);
  EXPECT_LT(audio_seconds(track.silent), 0.01);
  ASSERT_EQ(track.clicks.size(), 360);
  for (int click = 0; click < 360; ++click) ASSERT_NEAR(track.clicks[click], (5 + 10 * click) * kCameraSpeed, 0.01);
}

TEST(MicrophoneSync, StretchesForASlowMicrophone) {
  ClickingMicrophone microphone(0.999);
  const Track track = record(microphone, 1, 120);
  EXPECT_LT(audio_seconds(track.silent), 0.01);
  EXPECT_NEAR(track.clicks.back(), 115, 0.01);
}

TEST(MicrophoneSync, AnUnpluggedMicrophoneLeavesSilenceAndDoesNotHoldUpTheVideo) {
  ClickingMicrophone microphone(1);
  microphone.unplugged_at = 12;
  microphone.plugged_in_at = 32;
  const Track track = record(microphone, 1, 40);
  EXPECT_EQ(track.length, 40 * kAudioRate);
  EXPECT_NEAR(audio_seconds(track.silent), 20, 0.05);
  EXPECT_LT(track.longest_wait, 1.1);
  EXPECT_THAT(track.clicks, ::testing::Pointwise(::testing::DoubleNear(0.01), {5.0, 35.0}));
}

}  // namespace
}  // namespace whet
