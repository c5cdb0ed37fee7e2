// `light` as its user sees it.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <set>

#include "filters/chain_runner.h"
#include "light/rooms.h"

namespace whet::test {
namespace {

using ::testing::HasSubstr;

Frame through(const std::string& chain, const Frame& frame) { return ChainRunner(parse_chain(chain)).run(frame); }

std::string by_hand(double exposure, double shadows = 0, double warmth = 0, double tint = 0) {
  return fmt::format("light=exposure={}:shadows={}:warmth={}:tint={}", exposure, shadows, warmth, tint);
}

Rgb result_for(const std::string& chain, const Rgb& colour) {
  const Frame out = through(chain, rgb_frame([&](int, int) { return colour; }, 8, 8));
  const auto at = [&](int plane) { return static_cast<float>(out.planes[plane].at(4, 4)) / 255; };
  return {at(0), at(1), at(2)};
}

double mean_of(const Plane& plane) {
  double sum = 0;
  for (int y = 0; y < plane.height(); ++y) {
    for (int x = 0; x < plane.width(); ++x) sum += plane.at(x, y);
  }
  return sum / (plane.width() * plane.height());
}

// Over several rooms: what is left of the fault, as a share.
double share_left(const std::function<Painter(const Painter&)>& spoil,
                  const Rect& area = {0, 0, kRoomWidth, kRoomHeight}) {
  double before = 0, after = 0;
  for (unsigned seed = 1; seed <= 4; ++seed) {
    const Frame truth = rgb_frame(room(seed)), spoilt = rgb_frame(spoil(room(seed)));
    before += apart(spoilt, truth, area);
    after += apart(through("light", spoilt), truth, area);
  }
  return after / before;
}

constexpr Rect kFace{.x = 80, .y = 32, .width = 32, .height = 40};

TEST(Light, MendsADimRoomEvenWithALampInView) {
  for (const float stops : {-2.0F, -4.0F})
    EXPECT_LT(share_left([&](const Painter& good) { return lit(good, stops); }), 0.35);
  const auto with_lamp = [](const Painter& good) -> Painter {
    return [dim = lit(good, -3)](int x, int y) { return std::hypot(x - 30, y - 20) < 12 ? Rgb{1, 1, 1} : dim(x, y); };
  };
  EXPECT_LT(share_left(with_lamp, {0, 40, kRoomWidth, kRoomHeight - 40}), 0.4);
}

TEST(Light, MendsACast) {
  for (const Rgb& stops : {Rgb{0, -0.6F, -1.4F}, Rgb{-1.2F, -0.6F, 0}, Rgb{-0.6F, 0, -0.6F}}) {
    EXPECT_LT(share_left([&](const Painter& good) { return lit(good, stops); }), 0.6) << stops[0];
  }
}

TEST(Light, DoesNotOverexposeABrightPictureForTheSakeOfItsCast) {
  for (unsigned seed = 1; seed <= 4; ++seed) {
    const Frame warm = rgb_frame(lit(room(seed), {1.2F, 0.5F, 0}));
    EXPECT_LT(mean_of(through("light", warm).planes[1]), mean_of(warm.planes[1]) + 10) << seed;
  }
}

TEST(Light, GivesHalfAStopToAWhiteWallThatTheCameraMadeGrey) {
  const Painter things = room();
  const auto wall = [&](int x, int y) { return x > 60 && x < 120 && y > 50 ? things(x, y) : Rgb{0.9F, 0.9F, 0.88F}; };
  const Frame in = rgb_frame([&](int x, int y) { return lit(wall, static_cast<float>(x - y) / 400 - 1.5F)(x, y); });
  EXPECT_NEAR(2.2 * std::log2(mean_of(through("light", in).planes[1]) / mean_of(in.planes[1])), 0.5, 0.1);
}

TEST(Light, LeavesAWellLitRoomAlone) {
  for (unsigned seed = 1; seed <= 4; ++seed) {
    const Frame good = rgb_frame(room(seed));
    EXPECT_LT(apart(through("light", good), good), 3) << seed;
  }
}

TEST(Light, LiftsASubjectAgainstAWindowWithNoHalo) {
  const Frame truth = rgb_frame(against_a_window(room())), in = rgb_frame(against_a_window(lit(room(), -3)));
  for (const std::string& chain : {std::string("light"), by_hand(0, 1)}) {
    const Frame out = through(chain, in);
    EXPECT_LT(apart(out, truth, kFace), 0.6 * apart(in, truth, kFace)) << chain;
    std::set<int> window;
    for (int y = 0; y < kRoomHeight; ++y) {
      for (int x = 0; x < kRoomWidth; ++x) {
        if (!in_silhouette(x, y)) window.insert(out.planes[1].at(x, y));
      }
    }
    EXPECT_LE(*window.rbegin() - *window.begin(), 2) << chain;
  }
}

TEST(Light, KeepsDarkSkinInAWellLitRoomAsItIs) {
  const Painter walls = room(2), relief = room(3);
  const Frame in = rgb_frame([&](int x, int y) {
    const float shading = 0.7F + 0.6F * relief(x, y)[1];
    return in_silhouette(x, y) ? Rgb{0.38F * shading, 0.25F * shading, 0.19F * shading} : walls(x, y);
  });
  EXPECT_LT(apart(through("light", in), in, kFace), 5);
}

TEST(Light, KeepsNightDark) {
  const Painter dim = lit(room(), -5);
  ChainRunner runner(parse_chain("light"));
  const Frame in =
      rgb_frame([&](int x, int y) { return std::hypot(x - 96, y - 80) < 30 ? dim(x, y) : Rgb{0.004F, 0, 0.008F}; });
  const Frame out = runner.run(in);
  EXPECT_LE(out.planes[1].at(96, 80), 2.5 * in.planes[1].at(96, 80));
  EXPECT_LE(out.planes[2].at(10, 10), 3);
}

TEST(Light, BarsBordersAndHiddenPixelsTakeNoPart) {
  const Painter dim = lit(room(), -3);
  const Frame alone = through("light", rgb_frame(dim));
  const auto expect = [&](const Rect& area, int width, int height, float surround, bool hidden) {
    const auto inside = [&](int x, int y) {
      return x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
    };
    Frame in = rgb_frame(
        [&](int x, int y) { return inside(x, y) ? dim(x - area.x, y - area.y) : Rgb{surround, surround, surround}; },
        width, height);
    if (hidden) {
      in.alpha = painted_frame(Channels::kGrey, in.planes[0].format(), [&](int, int x, int y) {
                   return inside(x, y) ? 255 : 0;
                 }).planes[0];
    }
    Frame out = through("light", in);
    EXPECT_EQ(out.planes[1].at(0, 0), in.planes[1].at(0, 0));
    for (Plane& plane : out.planes) plane = plane.crop(area);
    EXPECT_LT(apart(out, alone), 0.5) << width << "x" << height;
  };
  expect({0, 30, kRoomWidth, kRoomHeight}, kRoomWidth, 188, 0, false);
  expect({70, 0, kRoomWidth, kRoomHeight}, 262, kRoomHeight, 0, false);
  expect({90, 40, kRoomWidth, kRoomHeight}, 372, 208, 0, false);
  expect({20, 20, kRoomWidth, kRoomHeight}, 232, 168, 1, false);
  expect({200, 9, kRoomWidth, kRoomHeight}, 400, 140, 0.9F, true);
}

TEST(Light, AStopDoublesTheLightAndKeepsTheHue) {
  const Rgb skin{0.4F, 0.28F, 0.2F};
  for (const double stops : {-2.0, 1.0}) {
    for (int channel = 0; channel < 3; ++channel) {
      EXPECT_NEAR(result_for(by_hand(stops), skin)[channel], skin[channel] * std::exp2(stops / 2.2), 0.005);
    }
  }
  const Rgb rolled_off = result_for(by_hand(4), skin);
  EXPECT_NEAR(rolled_off[1] / rolled_off[0], 0.7, 0.01);
  EXPECT_NEAR(rolled_off[2] / rolled_off[0], 0.5, 0.01);
}

TEST(Light, WarmthAndTintGoTheWayTheirHelpSays) {
  const Rgb grey{0.5F, 0.5F, 0.5F};
  const Rgb yellower = result_for(by_hand(0, 0, 0.5), grey), more_magenta = result_for(by_hand(0, 0, 0, 0.5), grey);
  EXPECT_GT(yellower[0], yellower[2] + 0.1);
  EXPECT_GT(more_magenta[0], more_magenta[1] + 0.05);
  for (const Rgb& colour : {yellower, more_magenta}) EXPECT_NEAR(light::luma_of(colour), 0.5, 0.02);
}

TEST(Light, NeverClipsOrReversesARampAndKeepsItsEnds) {
  const Frame ramp = painted_frame(Channels::kGrey, {256, 4, 16}, [](int, int x, int) { return x * 257.0 / 256; });
  for (const std::string& chain : {by_hand(1), by_hand(5), by_hand(2, 1)}) {
    const Plane out = through(chain, ramp).planes[0];
    EXPECT_EQ(out.at(0, 0), 0);
    EXPECT_EQ(out.at(255, 0), 65535);
    for (int x = 1; x < 256; ++x) ASSERT_GT(out.at(x, 0), out.at(x - 1, 0)) << chain << " at " << x;
  }
}

TEST(Light, GainScalesItAndStopsAtOne) {
  const Frame dim = rgb_frame(lit(room(), -3));
  EXPECT_EQ(apart(through("light=gain=0", dim), dim), 0);
  EXPECT_EQ(apart(through("light=gain=4", dim), through("light", dim)), 0);
  EXPECT_EQ(apart(through(by_hand(3) + ":gain=0.5", dim), through(by_hand(1.5), dim)), 0);
}

TEST(Light, ItsSummaryFixesItsValues) {
  const Frame in = rgb_frame(lit(room(), {-2, -2.5F, -3.2F}));
  ChainRunner runner(parse_chain("light"));
  const Frame out = runner.run(in);
  EXPECT_LT(apart(through("light=" + runner.reports()[0].summary, in), out), 0.5);
}

TEST(Light, PassesHdrWithAWarning) {
  Frame in = rgb_frame(lit(room(), -3));
  in.colour.transfer = 18;
  ChainRunner runner(parse_chain("light"));
  EXPECT_EQ(apart(runner.run(in), in), 0);
  EXPECT_THAT(runner.reports()[0].warning, HasSubstr("HDR"));
}

TEST(Light, TakesMoreBitsFromTheFilterBeforeSoThatAWallGetsNoBands) {
  const Frame wall = painted_frame(Channels::kGrey, {64, 64}, [](int, int, int y) { return 90 + y; });
  const Plane out = through(by_hand(-3) + "," + by_hand(3), wall).planes[0];
  EXPECT_EQ(out.depth(), 8);
  EXPECT_TRUE(planes_agree(out, wall.planes[0], 1));
  for (int y = 0; y < out.height(); ++y) {
    EXPECT_NEAR(mean_of(out.crop({0, y, out.width(), 1})), 90 + y, 0.15);
  }
}

TEST(Light, AnExportFromTheMiddleAndAPausedFrameAgreeWithTheWhole) {
  std::vector<Frame> clip;
  for (int number = 0; number < 60; ++number) {
    clip.push_back(rgb_frame(lit(room(number < 20 ? 1 : 2), -1 - 0.04F * static_cast<float>(number)), 96, 64));
    clip.back().timestamp = number;
  }
  const Chain chain = parse_chain("light");
  const int needed = frames_needed(chain);
  ChainRunner whole(chain), trimmed(chain);
  for (int number = 0; number < std::ssize(clip); ++number) {
    const Frame expected = whole.run(clip[number]);
    if (number < 45) continue;
    trimmed.restart(std::span(clip).subspan(number - needed, needed));
    for (const Step step : {Step::kNext, Step::kSame}) {
      EXPECT_EQ(apart(trimmed.run(clip[number], {.step = step}), expected, {0, 0, 96, 64}), 0) << number;
    }
  }
}

// The largest change from one frame's result to the next one's, when each is judged alone, as in the editors' plug-in.
// It is of a channel's mean over the area, which may move.
double largest_step(int frames, const std::function<Frame(int)>& frame, const std::function<Rect(int)>& area) {
  double largest = 0;
  std::array<double, 3> before{};
  for (int number = 0; number < frames; ++number) {
    const Frame out = through("light", frame(number));
    for (int plane = 0; plane < 3; ++plane) {
      const double mean = mean_of(out.planes[plane].crop(area(number)));
      if (number > 0) largest = std::max(largest, std::abs(mean - before[plane]));
      before[plane] = mean;
    }
  }
  return largest;
}

TEST(Light, BarelyChangesAsTheCameraMovesEvenWithNoEarlierFrame) {
  for (const Painter& scene :
       {lit(room(), -2.5F), lit(room(2), {0, -0.6F, -1.4F}), against_a_window(lit(room(), -3))}) {
    const auto panned = [&](int pan) { return rgb_frame([&](int x, int y) { return scene(x + pan, y); }, 180); };
    EXPECT_LT(largest_step(12, panned, [](int pan) { return Rect{20 - pan, 0, 150, kRoomHeight}; }), 1.5);
  }
}

TEST(Light, BarelyChangesAsAWhiteThingComesInEvenWithNoEarlierFrame) {
  for (unsigned seed = 1; seed <= 3; ++seed) {
    const Painter still = lit(room(seed), {0, -0.2F, -0.5F});
    const auto passing = [&](int number) {
      const auto with_car = [&](int x, int y) {
        return y > 100 && y < 116 && x < 8 * number && x > 8 * number - 32 ? Rgb{0.95F, 0.95F, 0.95F} : still(x, y);
      };
      return rgb_frame(lit(with_car, {-1.5F, -1.8F, -2.2F}));
    };
    EXPECT_LT(largest_step(10, passing, [](int) { return Rect{0, 0, kRoomWidth, 96}; }), 2.5) << seed;
  }
}

TEST(Light, HasNoThresholdBetweenGoodLightAndBad) {
  const Painter good = room();
  const std::array<std::function<Painter(float)>, 3> faults{
      [&](float stops) { return lit(good, -stops); },
      [&](float stops) { return lit(good, {0, -stops / 4, -stops / 2}); },
      [&](float stops) { return against_a_window(lit(good, -stops)); }};
  for (const auto& fault : faults) {
    const auto worsening = [&](int number) { return rgb_frame(fault(static_cast<float>(number) / 20)); };
    EXPECT_LT(largest_step(50, worsening, [](int) { return kFace; }), 4);
  }
}

}  // namespace
}  // namespace whet::test
