// How `auto` chooses between the CPU and a GPU, with a stand-in clock; and what it does when the GPU fails.
#include "filters/race.h"

#include <gmock/gmock.h>

#include <map>

#include "backends/start.h"
#include "filmed.h"
#include "filters/chain_runner.h"
#include "support/errors.h"

namespace whet::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using enum Backend;

TEST(Race, CountsTheQuickestAfterTheFirst) {
  double now = 0;
  const auto taking = [&](const std::vector<double>& seconds) {
    return [&now, seconds, next = 0]() mutable { now += seconds.at(next++); };
  };
  const Race close =
      race(taking({1. / 64, 4. / 64, 3. / 64, 5. / 64}), taking({8, 6. / 64, 7. / 64, 2. / 64}), [&] { return now; });
  EXPECT_EQ(close.cpu_seconds, 3. / 64);
  EXPECT_EQ(close.accelerator_seconds, 2. / 64);
  EXPECT_TRUE(close.accelerator_won());
  EXPECT_FALSE(race(taking({1, 1}), taking({4, 4}), [&] { return now; }).accelerator_won()) << "and it stops early";
}

// Real shaders, under a clock by which whatever the CPU does takes 10 ms.
class AutomaticChoice : public ::testing::Test {
 protected:
  ChainRunner runner_for(std::string_view chain, bool automatic = true) {
    Backends backends = start_backends(kGl);
    Accelerator& accelerator = backends.accelerators.front();
    accelerator.make_batch = [this, make = accelerator.make_batch]() -> Accelerator::Batch {
      return [this, batch = make()](std::span<const Stage* const> stages, const Frame& in, const std::any& findings) {
        ++batches;
        if (refuses) throw Error("it is full");
        return batch(stages, in, findings).then([this, name = stages.front()->filter->name](const Frame& out) {
          if (loses_frames) throw Error("it was unplugged");
          now_ += (gpu_milliseconds[name] - kCpuMilliseconds) / 1000;
          return out;
        });
      };
    };
    accelerator.may_fall_back = automatic;
    if (automatic) accelerator.race_clock = [this] { return now_ += kCpuMilliseconds / 1000; };
    return ChainRunner(parse_chain(chain), backends);
  }

  static std::vector<Backend> places(const ChainRunner& runner) {
    std::vector<Backend> backends;
    for (const StageReport& report : runner.reports()) backends.push_back(report.backend);
    return backends;
  }

  std::map<std::string_view, double> gpu_milliseconds;  // by the first filter of a batch
  int batches = 0;
  bool refuses = false;
  bool loses_frames = false;

 private:
  static constexpr double kCpuMilliseconds = 10;
  double now_ = 0;
};

TEST_F(AutomaticChoice, KeepsTheFasterForEachRunOfStagesAndSaysSo) {
  gpu_milliseconds = {{"um", 12}, {"mfb", 3}};
  ChainRunner runner = runner_for("um,sobel,gck,mfb");
  runner.run(filmed(0));
  EXPECT_THAT(places(runner), ElementsAre(kCpu, kCpu, kCpu, kGl));
  EXPECT_THAT(runner.describe_backend(),
              HasSubstr("um,sobel at 70x45 took 10.0 ms on cpu and 12.0 ms on gl, so cpu runs it"));
  EXPECT_THAT(runner.describe_backend(), HasSubstr("mfb at 70x45 took 10.0 ms on cpu and 3.0 ms on gl, so gl runs it"));
  batches = 0;
  runner.run(filmed(1));
  EXPECT_EQ(batches, 1);
}

TEST_F(AutomaticChoice, TimesAgainForOtherFiltersOrAnotherSizeButNotForASlider) {
  gpu_milliseconds = {{"um", 20}};
  ChainRunner runner = runner_for("um");
  runner.run(filmed(0));
  gpu_milliseconds = {{"um", 5}};
  runner.set_chain(parse_chain("um=gain=2"));
  runner.run(filmed(1, {72, 45}));
  EXPECT_THAT(places(runner), ElementsAre(kCpu));
  runner.run(filmed(1, {140, 90}));
  EXPECT_THAT(places(runner), ElementsAre(kGl));
  gpu_milliseconds = {{"um", 20}};
  runner.set_chain(parse_chain("um,sdg"));
  runner.run(filmed(2, {140, 90}));
  EXPECT_THAT(places(runner), ElementsAre(kCpu, kCpu));
}

TEST_F(AutomaticChoice, LeavesNoTraceInTheMemoryOfRestore) {
  for (const Backend winner : {kCpu, kGl}) {
    gpu_milliseconds = {{"restore", winner == kGl ? 5 : 20}};
    ChainRunner runner = runner_for("restore=effort=fast,um");
    ChainRunner named(parse_chain("restore=effort=fast,um"), start_backends(winner));
    for (ChainRunner* each : {&runner, &named}) each->restart(std::array{filmed(0), filmed(1)});
    for (int number = 2; number < 5; ++number)
      EXPECT_TRUE(frames_agree(runner.run(filmed(number)), named.run(filmed(number))));
    EXPECT_THAT(places(runner), ElementsAre(winner, winner));
  }
}

TEST_F(AutomaticChoice, TimesAStillOnlyWhenItIsRunAgain) {
  gpu_milliseconds = {{"um", 1}};
  ChainRunner runner = runner_for("um");
  runner.run(filmed(0), {.still = true});
  EXPECT_EQ(batches, 0);
  runner.run(filmed(0), {.step = Step::kSame, .still = true});
  EXPECT_THAT(places(runner), ElementsAre(kGl));
}

TEST_F(AutomaticChoice, GoesOnWithTheCpuWhenTheGpuRefusesAFrame) {
  gpu_milliseconds = {{"restore", 1}};
  ChainRunner runner = runner_for("restore=effort=fast,um"), cpu(parse_chain("restore=effort=fast,um"));
  for (int number = 0; number < 4; ++number) {
    refuses = number >= 2;
    const Frame result = runner.run(filmed(number)), expected = cpu.run(filmed(number));
    EXPECT_TRUE(!refuses || frames_agree(result, expected));
  }
  EXPECT_THAT(runner.describe_backend(), HasSubstr("it is full"));
}

TEST_F(AutomaticChoice, MakesUpForFramesThatNeverComeBack) {
  gpu_milliseconds = {{"um", 1}};
  ChainRunner runner = runner_for("um"), named = runner_for("um", false), cpu(parse_chain("um"));
  std::array pending{runner.start(filmed(0)), runner.start(filmed(1))};
  loses_frames = true;
  for (int number = 0; number < 2; ++number) {
    EXPECT_TRUE(frames_agree(std::move(pending.at(number)).get(), cpu.run(filmed(number))));
  }
  EXPECT_TRUE(runner.start(filmed(2)).ready());
  EXPECT_THAT([&] { named.run(filmed(0)); }, fails_with("gl back end", "unplugged"));
}

}  // namespace
}  // namespace whet::test
