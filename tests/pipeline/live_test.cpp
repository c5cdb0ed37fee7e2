// Recording under load and with a microphone, and feeding a virtual camera with no window.
#include <future>

#include "filters/chain_runner.h"
#include "media/audio_source.h"
#include "media/writer.h"
#include "pipeline/relay.h"
#include "pipeline/sink_queue.h"
#include "support/call_reader.h"
#include "support/clips.h"
#include "support/errors.h"
#include "support/eventually.h"
#include "support/lip_sync.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

class SlowSink final : public Sink {
 public:
  SlowSink(std::shared_future<void> start, int& hurried) : start_(std::move(start)), hurried_(hurried) {}

  void write(const Frame& /*frame*/) override {
    start_.wait();
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  void hurry() override { ++hurried_; }
  void finish(const SinkEnding& /*ending*/) override {}

 private:
  std::shared_future<void> start_;
  int& hurried_;
};

TEST(Recording, ASinkHurriesOnlyIfItIsSlowerThanTheFramesAndLostOnesAreCounted) {
  for (const auto& [time_base, hurries] : {std::pair(Rational{1, 1000}, 1), {Rational{1000, 1}, 0}}) {
    std::promise<void> start;
    int hurried = 0;
    SinkQueue queue(std::make_unique<SlowSink>(start.get_future(), hurried), WhenFull::kDrop);
    for (int i = 0; i < 12; ++i) queue.write({.duration = 1, .time_base = time_base, .lost_before = 2});
    start.set_value();
    queue.close();
    // What was lost before the first frame is no part of the recording.
    EXPECT_THAT(queue.wait(), ::testing::FieldsAre(12, 22, nullptr));
    EXPECT_EQ(hurried, hurries);
  }
}

TEST(Recording, HurryingKeepsEveryFrameInOnePlayableStream) {
  const TemporaryFolder folder;
  const std::vector<Frame> frames = read_all(make_clip(folder, "in.y4m"));
  for (const auto& [name, codec] : {std::pair("a.mp4", Codec::kH264),
                                    {"b.mkv", Codec::kH264},
                                    {"c.mp4", Codec::kHevc},
                                    {"d.webm", Codec::kVp9},
                                    {"e.mkv", Codec::kFfv1}}) {
    Writer writer({.output = folder / name, .encoding = {.codec = codec}, .frame_rate = {25}, .recording = true});
    for (const Frame& frame : frames) {
      if (frame.timestamp % 6 == 5) writer.hurry();
      writer.write(frame);
    }
    writer.finish({});
    EXPECT_EQ(run_in(folder, fmt::format("ffmpeg -v warning -i {} -f null -", name)).errors, "") << name;
    const std::vector<Frame> kept = read_all(folder / name);
    ASSERT_EQ(kept.size(), frames.size()) << name;
    EXPECT_NEAR(kept.back().seconds(), frames.back().seconds(), 0.001) << name;
    EXPECT_TRUE(planes_agree(kept.back().planes[0], frames.back().planes[0], 110)) << name;
  }
}

// It begins to sound at `from`, on the steady clock.
class Beeper final : public AudioSource {
 public:
  Beeper(double first, double from) : next_(audio_samples(first)), from_(audio_samples(from)) {}

  std::optional<AudioChunk> read() override {
    AudioChunk chunk{.seconds = audio_seconds(next_), .samples = std::vector<AudioSample>(960)};
    for (auto& [left, right] : chunk.samples) {
      left = right =
          static_cast<std::int16_t>(next_ < from_ ? 0 : 20'000 * std::sin(0.06 * static_cast<double>(next_ - from_)));
      ++next_;
    }
    return chunk;
  }
  void seek(double /*seconds*/) override {}

 private:
  std::int64_t next_;
  std::int64_t from_;
};

TEST(Recording, TheMicrophoneIsInStepInEachContainer) {
  constexpr double kBegan = 500;
  const TemporaryFolder folder;
  const std::vector<Frame> frames = read_all(make_clip(folder, "in.y4m", flash_and_beep(0)));
  for (const std::string name : {"out.mp4", "out.mkv", "out.webm"}) {
    Writer writer({.output = folder / name,
                   .frame_rate = {25},
                   .recording = true,
                   .microphone = std::make_shared<Beeper>(kBegan - 0.3, kBegan + 1.2)});
    for (Frame frame : frames) {
      frame.captured = kBegan + frame.seconds();
      writer.write(frame);
    }
    writer.finish({});
    const std::string mono = "mono-" + name + ".nut";
    ffmpeg(folder,
           fmt::format("-copyts -i {} -fps_mode passthrough -c:v rawvideo -c:a pcm_s16le -ac 1 {}", name, mono));
    EXPECT_NEAR(flash_after_beep(folder, mono), 0, 0.025) << name;
    EXPECT_NEAR(audio_seconds(std::ssize(sound_in(folder, mono))), 2, 0.05) << name;
  }
}

class Relaying : public ::testing::Test {
 protected:
  TemporaryFolder folder;
  CallReader reader;
  std::stop_source stop;
  ExportJob job{.source = {.stop = stop.get_token()}, .chain = parse_chain("um=gain=3"), .backend = Backend::kCpu};
};

TEST_F(Relaying, AClipEndsWithItsLastFrameFiltered) {
  job.input = make_clip(folder, "in.y4m", kScene + "-frames 1");
  EXPECT_EQ(run_relay(job, reader.outlet()), 1);
  const Plane expected = ChainRunner(job.chain).run(read_all(job.input)[0]).planes[0];
  const CallReader::Seen seen = reader.seen();
  EXPECT_THAT(seen.modes, ::testing::ElementsAre(OutletMode{160, 120, {25}}));
  for (int x = 0; x < 160; ++x) ASSERT_EQ(seen.luma(x, 60), expected.at(x, 60)) << x;
  EXPECT_FALSE(seen.is_open);
}

TEST_F(Relaying, AStillGoesOnUntilItIsStopped) {
  job.input = make_clip(folder, "in.png", kScene + "-frames 1");
  auto sent = std::async(std::launch::async, [&] { return run_relay(job, reader.outlet()); });
  EXPECT_TRUE(eventually([&] { return reader.seen().pictures > 3; }));
  stop.request_stop();
  EXPECT_EQ(sent.get(), 1);
}

TEST_F(Relaying, AFailureOfEitherEndIsAnError) {
  job.input = folder / "missing.mp4";
  EXPECT_THAT([&] { run_relay(job, reader.outlet()); }, fails_with("missing.mp4"));
  job.input = "demo";
  reader.is_broken = true;
  EXPECT_THAT([&] { run_relay(job, reader.outlet()); }, fails_with("the device has gone"));
}

}  // namespace
}  // namespace whet::test
