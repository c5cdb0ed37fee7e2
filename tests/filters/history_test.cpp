// What the runner tells a filter about time, seen by filters that only take notes.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "filters/chain_runner.h"

namespace whet {
namespace {

using ::testing::ElementsAre;

std::vector<std::string> notes;
std::optional<double> seconds_available;

// A frame's one sample is its number.
Frame numbered(int number, int width = 1) {
  Plane plane({.width = width, .height = 1});
  plane.fill(number);
  return {.planes = {plane}};
}

class NoteTaker final : public Filter {
 public:
  void prepare(const Settings& /*settings*/, const FrameFormat& /*format*/) override {}

  Frame run(const Frame& in, const RunContext& context) override {
    std::string note = fmt::format("{}", in.planes[0].at(0, 0));
    for (const Frame& earlier : context.earlier) note += fmt::format(" {}", earlier.planes[0].at(0, 0));
    if (context.step != Step::kNext) note += context.step == Step::kSame ? " same" : " gap";
    notes.push_back(context.warm_up ? note + " warm-up" : note);
    seconds_available = context.seconds_available;
    return in;
  }
};

FilterSpec note_taker(Reads reads, History (*history)(const Settings&)) {
  return {.parameters = {{.name = "frames", .kind = ParameterKind::kInteger, .maximum = 9, .initial = 2.0}},
          .reads = reads,
          .history = history,
          .make = []() -> std::unique_ptr<Filter> { return std::make_unique<NoteTaker>(); }};
}

const FilterSpec kWindowed =
    note_taker(Reads::kLuma, [](const Settings& settings) { return History{.window = settings.integer("frames")}; });
const FilterSpec kRecursive =
    note_taker(Reads::kColour, [](const Settings& settings) { return History{.warm_up = settings.integer("frames")}; });

class FilterHistory : public ::testing::Test {
 protected:
  FilterHistory() { notes.clear(); }
};

TEST_F(FilterHistory, AWindowIsNewestFirstAndTheFirstFrameRepeats) {
  ChainRunner runner(Chain{Stage(kWindowed)});
  for (int number = 1; number <= 4; ++number) runner.run(numbered(number));
  EXPECT_THAT(notes, ElementsAre("1 1 1", "2 1 1", "3 2 1", "4 3 2"));
}

TEST_F(FilterHistory, TheSameFrameAgainDoesNotAdvanceItAndAGapIsMadeKnown) {
  ChainRunner runner(Chain{Stage(kWindowed)});
  runner.run(numbered(1), {.step = Step::kSame});
  runner.run(numbered(2));
  runner.run(numbered(2), {.step = Step::kSame});
  runner.run(numbered(5), {.step = Step::kAfterGap});
  EXPECT_THAT(notes, ElementsAre("1 1 1", "2 1 1", "2 1 1 same", "5 2 1 gap"));
}

TEST_F(FilterHistory, ItOutlastsAChangeOfSettingsButNotASeekOrAnotherSize) {
  Chain chain{Stage(kWindowed)};
  ChainRunner runner(chain);
  runner.run(numbered(1));
  runner.run(numbered(2));
  chain[0].settings.set("frames", 3.0);
  runner.set_chain(chain);
  runner.run(numbered(3));
  runner.restart();
  runner.run(numbered(7));
  runner.run(numbered(8, 2));
  EXPECT_THAT(notes, ElementsAre("1 1 1", "2 1 1", "3 2 1 1", "7 7 7 7", "8 8 8 8"));
}

TEST_F(FilterHistory, ALeadInGoesOnlyAsFarAsEachStageNeedsIt) {
  Chain chain{Stage(kRecursive), Stage(kWindowed), Stage(kWindowed)};
  chain[1].settings.set("frames", 1.0);
  chain[2].bypassed = true;
  EXPECT_EQ(frames_needed(chain), 3);
  ChainRunner runner(chain);
  runner.restart(std::array{numbered(1), numbered(2), numbered(3), numbered(4)});
  runner.run(numbered(5));
  EXPECT_THAT(notes, ElementsAre("2 warm-up", "3 warm-up", "4", "5", "5 4"));
}

TEST_F(FilterHistory, AFilterIsHurriedOnlyInRealTime) {
  ChainRunner runner(Chain{Stage(kRecursive)});
  runner.run(numbered(1), {.seconds_available = 0.04});
  EXPECT_EQ(seconds_available, 0.04);
  runner.run(numbered(2));
  EXPECT_EQ(seconds_available, std::nullopt);
}

}  // namespace
}  // namespace whet
