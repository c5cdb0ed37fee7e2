#include "pipeline/playback/player.h"

#include <gmock/gmock.h>

#include <random>
#include <semaphore>

#include "pipeline/playback/fake_sources.h"
#include "support/clips.h"
#include "support/lip_sync.h"

namespace whet {
namespace {

using Phase = InputState::Phase;
using ::testing::HasSubstr;

PlayerInput fake_clip(int frames, int rate = 10) {
  return {.open = [=](auto&&...) { return std::make_unique<test::FakeClip>(frames, rate); }};
}

// Gives the frame of two steps ago; in a hurry, the present one.
class Delay final : public Filter {
 public:
  void prepare(const Settings& /*settings*/, const FrameFormat& /*format*/) override {}
  Frame run(const Frame& in, const RunContext& context) override {
    return context.seconds_available ? in : context.earlier.back();
  }
};

const FilterSpec kDelay{.name = "delay",
                        .history = [](const Settings&) { return History{.window = 2}; },
                        .make = []() -> std::unique_ptr<Filter> { return std::make_unique<Delay>(); }};

class PlayerTest : public ::testing::Test {
 protected:
  void SetUp() override {
    player.set_presentation({.viewport = {.width = 200, .height = 100}});
    player.set_processing({.chain = parse_chain("um"), .backend = Backend::kCpu});
  }

  // Takes news, as a window would, until the condition holds.
  [[nodiscard]] bool until(const std::function<bool()>& condition) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(60);
    while (!condition()) {
      if (!has_news.try_acquire_until(deadline)) return false;
      PlayerNews news = player.take_news();
      status = news.status;
      if (news.preview) preview = news.preview;
      previews += news.preview ? 1 : 0;
      dropped += news.frames_dropped;
      if (!news.measurements.empty()) measurement = news.measurements.back();
      if (!news.warnings.empty()) warning = news.warnings.back();
      if (!news.recordings.empty()) recording = news.recordings.back();
    }
    return true;
  }

  [[nodiscard]] bool open_paused(const PlayerInput& input) {
    player.open(input);
    player.set_playing(false);
    return until([&] { return preview && measurement && !status.playing; });
  }

  [[nodiscard]] bool shows_chain(const std::string& chain, const Frame& picture) const {
    return test::planes_agree(picture.planes[0], ChainRunner(parse_chain(chain)).run(preview->input.planes[0]));
  }

  PlayerInput camera() const {
    return {.open = [this](auto&&...) { return std::make_unique<test::FakeCamera>(plugged); }};
  }

  test::TemporaryFolder folder;
  std::atomic<bool> plugged = true;
  PlayerStatus status;
  std::optional<Preview> preview;
  std::optional<PreviewMeasurement> measurement;
  std::optional<Recording> recording;
  std::string warning;
  std::int64_t previews = 0;
  std::int64_t dropped = 0;
  std::counting_semaphore<> has_news{0};
  Player player{[this] { has_news.release(); }};
};

TEST_F(PlayerTest, EveryFrameIsShownOrCountedAsDropped) {
  player.open(fake_clip(40, 200));
  ASSERT_TRUE(until([&] { return status.ended; }));
  EXPECT_EQ(previews + dropped, 40);
  EXPECT_EQ(preview->original.timestamp, 39);
  EXPECT_TRUE(shows_chain("um", preview->result));
}

TEST_F(PlayerTest, AChangeShowsWhilePausedAndIsMeasured) {
  ASSERT_TRUE(open_paused(fake_clip(50)));
  const std::int64_t serial = preview->serial;
  player.set_processing(
      {.chain = parse_chain("sdg"), .pinned = parse_chain("um=gain=3"), .backend = Backend::kCpu, .names = {"A", "B"}});
  ASSERT_TRUE(until([&] { return measurement->chain == "sdg"; }));
  EXPECT_EQ(preview->serial, serial);
  EXPECT_TRUE(shows_chain("sdg", preview->result));
  EXPECT_TRUE(shows_chain("um=gain=3", preview->baseline));
  EXPECT_EQ(preview->placement.panes.at(0).label, "A");
  EXPECT_EQ(static_cast<const Sharpness&>(measurement->before), SharpnessMeter().measure(preview->baseline.planes[0]));
  EXPECT_EQ(static_cast<const Sharpness&>(measurement->after), SharpnessMeter().measure(preview->result.planes[0]));
}

TEST_F(PlayerTest, APausedFrameHasTheHistoryOfAnExportAndIsNotHurried) {
  const auto delay_after = [&](const std::string& spelling) {
    Chain chain = parse_chain(spelling);
    chain.emplace_back(kDelay);
    player.set_processing({.chain = chain, .backend = Backend::kCpu});
  };
  const auto shows = [&](const std::string& spelling, int frames_ago) {
    return until([&] {
      const Frame earlier =
          test::numbered_frame(std::max(static_cast<int>(preview->input.timestamp) - frames_ago, 0), 10);
      return test::planes_agree(preview->result.planes[0], ChainRunner(parse_chain(spelling)).run(earlier.planes[0]));
    });
  };
  delay_after("um");
  ASSERT_TRUE(open_paused(fake_clip(5000)));
  player.seek(20);
  ASSERT_TRUE(until([&] { return preview->input.timestamp == 200; }));
  EXPECT_TRUE(shows("um", 2));

  const std::int64_t serial = preview->serial;
  delay_after("um=gain=3");
  EXPECT_TRUE(shows("um=gain=3", 2));
  EXPECT_EQ(preview->input.timestamp, 200);
  EXPECT_EQ(preview->serial, serial);

  player.set_playing(true);
  EXPECT_TRUE(shows("um=gain=3", 0));
  player.set_playing(false);
  EXPECT_TRUE(shows("um=gain=3", 2));
}

TEST_F(PlayerTest, PausedComparisonsHaveTheNetworkAndTheMemoryOfAnExport) {
  const auto is_as_exported = [&](const std::string& spelling, const Frame& shown) {
    const Chain chain = parse_chain(spelling);
    const auto number = static_cast<int>(preview->input.timestamp);
    ChainRunner runner(chain);
    std::vector<Frame> lead_in;
    for (int frame = number - frames_needed(chain); frame < number; ++frame)
      lead_in.push_back(test::numbered_frame(frame, 10));
    runner.restart(lead_in);
    const Frame exported = runner.run(preview->input);
    return test::planes_agree(shown.planes[0], exported.planes[0]);
  };
  Processing processing{.chain = parse_chain("restore"),
                        .pinned = parse_chain("restore=gain=2"),
                        .backend = Backend::kCpu,
                        .grid = {{"half", parse_chain("restore=gain=0.5")}, {"plain", parse_chain("um")}}};
  player.set_processing(processing);
  player.open(fake_clip(5000));
  player.seek(20);
  ASSERT_TRUE(until([&] { return preview && preview->input.timestamp > 202; }));
  player.set_playing(false);
  const auto all_are_exact = [&] {
    return !status.playing && is_as_exported(format_chain(processing.chain), preview->result) &&
           is_as_exported("restore=gain=2", preview->baseline) &&
           is_as_exported("restore=gain=0.5", preview->grid.at(1).picture);
  };
  EXPECT_TRUE(until(all_are_exact));
  EXPECT_FALSE(is_as_exported("restore=gain=2:effort=fast", preview->baseline));
  processing.chain = parse_chain("restore=gain=0.5");
  player.set_processing(processing);
  EXPECT_TRUE(until(all_are_exact));
  EXPECT_TRUE(until([&] { return measurement->grid.size() == 3 && measurement->grid[2].chain == "um"; }));
}

// The second B spells the same picture differently, so that it runs by itself.
TEST_F(PlayerTest, AChainPinnedWhilePlayingHasTheSameMemoryAndEffortAsItsTwin) {
  const Chain chain = parse_chain("restore,gck=frames=2:threshold=3");
  player.set_processing({.chain = chain, .backend = Backend::kCpu});
  player.open(fake_clip(50'000, 50));
  for (const Chain& twin : {chain, parse_chain(format_chain(chain) + ",um=gain=0")}) {
    ASSERT_TRUE(until([&, enough = previews + 12] { return previews >= enough; }));
    player.set_processing({.chain = twin, .pinned = chain, .backend = Backend::kCpu, .names = {"A", "B"}});
    ASSERT_TRUE(
        until([&] { return preview->placement.panes.at(0).label == "A" && preview->stages.size() == twin.size(); }));
    EXPECT_TRUE(until([&, enough = previews + 12] {
      EXPECT_TRUE(test::planes_agree(preview->baseline.planes[0], preview->result.planes[0]));
      return previews >= enough;
    }));
  }
}

TEST_F(PlayerTest, ARegionFollowsItsSubject) {
  ASSERT_TRUE(open_paused(fake_clip(50)));
  const auto first = static_cast<int>(preview->original.timestamp);
  player.set_region(Rect{50, 16, 32, 32}, true);
  player.seek((first + 20) / 10.0);
  ASSERT_TRUE(until([&] { return measurement->seconds >= 2; }));
  const Rect moved{30, 16, 32, 32};
  EXPECT_EQ(measurement->region, moved);
  EXPECT_EQ(static_cast<const Sharpness&>(measurement->after),
            SharpnessMeter().measure(preview->result.planes[0].crop(moved)));
}

TEST_F(PlayerTest, EveryPaneAndTheRegionFollowAChangeOfSize) {
  ASSERT_TRUE(open_paused(fake_clip(50)));
  const std::string reshaping = "crop=x=16:width=40,scale=factor=2";
  player.set_processing(
      {.chain = parse_chain("um," + reshaping), .pinned = parse_chain("sdg"), .backend = Backend::kCpu});
  const Rect region{10, 90, 32, 32};
  player.set_region(region, false);
  ASSERT_TRUE(until([&] { return measurement->region == region; }));
  EXPECT_TRUE(shows_chain(reshaping, preview->original));
  EXPECT_TRUE(shows_chain("sdg," + reshaping, preview->baseline));
  EXPECT_TRUE(shows_chain("um," + reshaping, preview->result));

  player.set_processing({.chain = parse_chain("crop=x=500"), .pinned = parse_chain("sdg"), .backend = Backend::kCpu});
  ASSERT_TRUE(until([&] { return !status.chain_failure.empty(); }));
  EXPECT_THAT(status.chain_failure, HasSubstr("96x64"));
  EXPECT_TRUE(shows_chain("none", preview->result));
}

TEST_F(PlayerTest, AChainThatCannotRunIsReportedAndCanBeMended) {
  ASSERT_TRUE(open_paused(fake_clip(50)));
  player.set_processing({.chain = parse_chain("reshuffle=file=" + folder / "absent.txt"), .backend = Backend::kCpu});
  ASSERT_TRUE(until([&] { return !status.chain_failure.empty(); }));
  EXPECT_THAT(status.chain_failure, HasSubstr("absent.txt"));
  EXPECT_TRUE(shows_chain("none", preview->result));
  player.set_processing({.chain = parse_chain("sobel"), .backend = Backend::kCpu});
  ASSERT_TRUE(until([&] { return status.chain_failure.empty(); }));
  EXPECT_TRUE(shows_chain("sobel", preview->result));
}

TEST_F(PlayerTest, AnInputThatCannotOpenIsReported) {
  player.open({.open = [](auto&&...) -> std::unique_ptr<Source> { throw Error("no such luck"); }});
  ASSERT_TRUE(until([&] { return status.input.phase == Phase::kFailed; }));
  EXPECT_EQ(status.input.failure, "no such luck");
}

TEST_F(PlayerTest, AMissingDurationIsFound) {
  player.open({.open = [](auto&&...) { return std::make_unique<test::FakeClip>(50, 10, false); },
               .find_duration = [](auto&&...) { return 5.0; }});
  ASSERT_TRUE(until([&] { return status.input.info.duration.has_value(); }));
  EXPECT_EQ(status.input.info.duration, 5);
}

TEST_F(PlayerTest, ALiveSourceShowsItsNewestFrame) {
  player.open(camera());
  ASSERT_TRUE(until([&] { return previews >= 1; }));
  // The window stalls until the camera has certainly moved on.
  const std::int64_t before = preview->original.timestamp;
  ASSERT_TRUE(until([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(150));
    return dropped > 0;
  }));
  EXPECT_GT(preview->original.timestamp - before, previews - 1);
}

TEST_F(PlayerTest, UnpluggingKeepsTheRecordingAndTheCameraComesBack) {
  player.open(camera());
  ASSERT_TRUE(until([&] { return previews >= 1; }));
  player.start_recording({.output = folder / "take.mkv", .encoding = {.codec = Codec::kFfv1}});
  ASSERT_TRUE(until([&] { return status.recording; }));
  ASSERT_TRUE(until([&, enough = previews + 5] { return previews >= enough; }));
  plugged = false;
  ASSERT_TRUE(until([&] { return recording && status.input.phase == Phase::kUnplugged && !status.recording; }));
  EXPECT_EQ(recording->failure, "");
  const std::vector<Frame> frames = test::read_all(folder / "take.mkv");
  EXPECT_EQ(std::ssize(frames), recording->frames);
  EXPECT_GE(frames.size(), 5);

  plugged = true;
  EXPECT_TRUE(until([&, enough = previews + 3] { return status.input.phase == Phase::kOpen && previews >= enough; }));
}

TEST_F(PlayerTest, EachRecordingOfAStreamHasItsSoundInStep) {
  const std::string path = test::make_clip(folder, "in.mkv", test::flash_and_beep(0.2) + "-c:v rawvideo -c:a aac");
  const auto sent = std::make_shared<std::atomic<int>>(0);
  player.open({.open = [=](const std::stop_token& stop, const Notify&) {
    return std::make_unique<test::FakeStream>(path, sent, stop);
  }});
  const auto send_until = [&](int frames) {
    *sent = frames;
    return until([&] { return preview && std::lround(preview->original.seconds() * 25) == frames - 1; });
  };
  for (const int first : {5, 25}) {
    const std::string name = fmt::format("from-{}.mp4", first);
    ASSERT_TRUE(send_until(first));
    player.start_recording({.output = folder / name});
    ASSERT_TRUE(until([&] { return status.recording; }));
    ASSERT_TRUE(send_until(first + 10));
    player.stop_recording();
    ASSERT_TRUE(until([&] { return recording && recording->path == folder / name && !status.recording; }));
    EXPECT_EQ(recording->frames, 10);
    EXPECT_NEAR(test::sound_in(folder, name).size() / 48000.0, 0.4, 0.08) << name;
  }
  EXPECT_NEAR(test::flash_after_beep(folder, "from-25.mp4"), test::flash_after_beep(folder, "in.mkv"), 0.003);
  EXPECT_EQ(warning, "");
}

TEST_F(PlayerTest, AChangeOfSizeEndsARecordingAndKeepsIt) {
  player.open(camera());
  ASSERT_TRUE(until([&] { return previews >= 1; }));
  player.start_recording({.output = folder / "take.mkv", .encoding = {.codec = Codec::kFfv1}});
  ASSERT_TRUE(until([&] { return status.recording; }));
  ASSERT_TRUE(until([&, enough = previews + 2] { return previews >= enough; }));
  player.set_processing({.chain = parse_chain("scale=factor=2"), .backend = Backend::kCpu});
  ASSERT_TRUE(until([&] { return recording && !warning.empty(); }));
  EXPECT_THAT(warning, HasSubstr("changed its size"));
  EXPECT_EQ(recording->failure, "");
  EXPECT_EQ(test::read_all(folder / "take.mkv").back().width(), 96);
}

TEST_F(PlayerTest, ARecordingThatCannotStartIsReported) {
  player.open(camera());
  ASSERT_TRUE(until([&] { return previews >= 1; }));
  player.start_recording({.output = folder / "absent/take.mp4"});
  ASSERT_TRUE(until([&] { return recording && !status.recording; }));
  EXPECT_THAT(recording->failure, HasSubstr("take.mp4"));
}

// Mostly for the thread sanitizer. The player is destroyed with frames in flight.
TEST_F(PlayerTest, SeeksChangesAndClosesInAnyOrder) {
  const std::string path = test::make_clip(folder, "clip.mp4", test::kScene + "-g 8");
  const PlayerInput file{.open = [path](const std::stop_token& stop, const Notify& warn) {
    return open_source(path, {.warn = warn, .stop = stop});
  }};
  std::mt19937 random(1);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  const auto any_chain = [&] { return parse_chain(std::array{"none", "um", "mfb,sdg", "restore"}[below(4)]); };
  const std::vector<std::function<void()>> deeds{
      [&] { player.seek(below(120) / 100.0); },
      [&] { player.step(below(5) - 2); },
      [&] { player.toggle_playing(); },
      [&] { player.set_processing({.chain = any_chain(), .pinned = any_chain(), .backend = Backend::kCpu}); },
      [&] {
        player.set_presentation({.view = static_cast<View>(below(4)),
                                 .viewport = {below(300), below(200)},
                                 .overlay = static_cast<Overlay>(below(3))});
      },
      [&] { player.set_region(Rect{below(150), below(100), 16, 16}, true); },
      [&] { below(8) == 0 ? player.close() : player.set_looping(true); },
      [&] {
        below(4) == 0 ? player.open(below(3) == 0 ? camera() : file) : player.set_marks({.in = below(9) / 10.0});
      }};
  player.open(file);
  for (int turn = 0; turn < 400; ++turn) {
    deeds[below(static_cast<int>(deeds.size()))]();
    std::this_thread::sleep_for(std::chrono::milliseconds(below(4)));
    player.take_news();
  }

  player.open(file);
  player.set_playing(false);
  player.seek(0.52);
  ASSERT_TRUE(until([&] { return preview && preview->original.seconds() > 0.5; }));
  EXPECT_TRUE(test::planes_agree(preview->original.planes[0], test::read_all(path).at(13).planes[0]));
  player.set_playing(true);
}

}  // namespace
}  // namespace whet
