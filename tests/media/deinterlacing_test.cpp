#include <gmock/gmock.h>

#include "media/input/field_metrics.h"
#include "support/clips.h"
#include "support/generators.h"

namespace whet::test {
namespace {

using ::testing::ElementsAre;

class Deinterlacing : public ::testing::Test {
 protected:
  // A soft pattern that moves three pixels a frame.
  std::string pan(std::string_view name, std::string_view rate, std::string_view filters,
                  std::string_view codec = "-c:v ffv1") {
    return make_clip(folder, name,
                     fmt::format("-f lavfi -i 'color=s=96x64:r={},format=yuv420p,trim=end_frame=48,"
                                 "geq=128+50*sin((X+3*N)/5)+40*sin((X+3*N)/23+Y/9):128+X/4+N:128' -vf {} {}",
                                 rate, filters, codec));
  }

  std::vector<Frame> read(const std::string& path, Deinterlace deinterlace) {
    remedies.clear();
    return read_all(path,
                    {.deinterlace = deinterlace, .warn = [&](const Message& one) { remedies.push_back(one.remedy); }});
  }

  void expect_the_same_after_seeks(const std::string& path, Deinterlace deinterlace) {
    const auto frames = read(path, deinterlace);
    const auto source = open_source(path, {.deinterlace = deinterlace});
    for (const int number : {30, 7, 8, 21, 0, 42}) {
      source->seek(frames.at(number).seconds(), Landing::kAtOrAfter);
      const std::optional<Frame> frame = source->read();
      EXPECT_EQ(frame->timestamp, frames[number].timestamp);
      EXPECT_TRUE(planes_agree(frame->planes[0], frames[number].planes[0])) << number;
    }
  }

  TemporaryFolder folder;
  std::vector<Remedy> remedies;
};

constexpr std::string_view kFilm = "24000/1001";

TEST_F(Deinterlacing, FilmComesBackExactly) {
  for (const std::string format : {"yuv420p", "yuv422p10"}) {
    const auto film = read(pan("film.mkv", kFilm, "format=" + format), Deinterlace::kOff);
    for (const auto& [first, flag] : {std::pair("top", "tff"), {"bottom", "bff"}}) {
      SCOPED_TRACE(format + first);
      const auto frames =
          read(pan("in.mkv", kFilm, fmt::format("format={},telecine={},setfield={}", format, first, flag)),
               Deinterlace::kFilm);
      ASSERT_EQ(frames.size(), film.size());
      for (int i = 0; i < std::ssize(frames); ++i) {
        EXPECT_NEAR(frames[i].seconds(), i * 1001 / 24'000.0, 1e-9);
        for (int plane : {0, 1}) EXPECT_TRUE(planes_agree(frames[i].planes[plane], film[i].planes[plane])) << i;
      }
      EXPECT_THAT(remedies, ElementsAre());
    }
  }
}

TEST_F(Deinterlacing, FilmIsFoundWhereverItsCycleBegins) {
  const auto film = read(pan("film.mkv", kFilm, "null"), Deinterlace::kOff);
  for (int cut = 1; cut < 5; ++cut) {
    const auto frames =
        read(pan("in.mkv", kFilm, fmt::format("telecine,setfield=tff,trim=start_frame={}", cut)), Deinterlace::kFilm);
    const auto same = std::ranges::find_if(
        film, [&](const Frame& one) { return !!planes_agree(one.planes[0], frames.at(4).planes[0]); });
    ASSERT_LT(same - film.begin(), 10) << cut;
    for (int i = 0; i < 36; ++i)
      EXPECT_TRUE(planes_agree(frames.at(4 + i).planes[0], same[i].planes[0])) << cut << ' ' << i;
  }
}

TEST_F(Deinterlacing, FilmThatEndsInMidCycleLosesOnlyItsRepeat) {
  // The third picture of each five repeats a field.
  for (const auto& [pictures, frames] : {std::pair(21, 17), {22, 18}, {23, 18}, {24, 19}}) {
    const std::string path = pan("in.mkv", kFilm, fmt::format("telecine,setfield=tff,trim=end_frame={}", pictures));
    EXPECT_EQ(read(path, Deinterlace::kFilm).size(), frames) << pictures;
  }
}

TEST_F(Deinterlacing, OnlyTelecinedFilmGetsTheWarning) {
  constexpr std::string_view kDisc = "-c:v mpeg2video -flags +ilme+ildct -q:v 4";
  read(pan("film.mpg", kFilm, "telecine,setfield=tff", kDisc), Deinterlace::kAuto);
  EXPECT_THAT(remedies, ElementsAre(Remedy::kFilm));
  read(folder / "film.mpg", Deinterlace::kOn);
  EXPECT_THAT(remedies, ElementsAre());
  read(pan("video.mpg", "60000/1001", "tinterlace=interleave_top,setfield=tff", kDisc), Deinterlace::kAuto);
  EXPECT_THAT(remedies, ElementsAre());
}

TEST_F(Deinterlacing, EachFieldBecomesAFrameAtItsOwnTime) {
  const auto truth = read(pan("truth.mkv", "60000/1001", "null"), Deinterlace::kOff);
  for (const std::string order : {"top,setfield=tff", "bottom,setfield=bff"}) {
    const std::string path = pan("in.mkv", "60000/1001", "tinterlace=interleave_" + order);
    EXPECT_EQ(open_source(path, {.deinterlace = Deinterlace::kFields})->info().frame_rate, (Rational{60'000, 1001}));
    const auto frames = read(path, Deinterlace::kFields);
    ASSERT_EQ(frames.size(), truth.size());
    for (int i = 0; i < std::ssize(frames); ++i) {
      EXPECT_NEAR(frames[i].seconds(), i * 1001 / 60'000.0, 1e-9);
      // The next field differs by up to 35.
      EXPECT_TRUE(planes_agree(frames[i].planes[0], truth[i].planes[0], 12)) << order << i;
    }
  }
}

TEST_F(Deinterlacing, ASeekFindsTheSameFrames) {
  expect_the_same_after_seeks(pan("film.mkv", kFilm, "telecine,setfield=tff"), Deinterlace::kFilm);
  expect_the_same_after_seeks(pan("video.mkv", "50", "tinterlace=interleave_top,setfield=tff"), Deinterlace::kFields);
}

class Judging : public Deinterlacing {
 protected:
  std::vector<Frame> judge(const std::string& path, Deinterlace deinterlace = Deinterlace::kAuto) {
    notes.clear();
    return read_all(path,
                    {.deinterlace = deinterlace, .warn = [&](const Message& note) { notes += note.text + '\n'; }});
  }

  static void expect_alike(const std::vector<Frame>& frames, const std::vector<Frame>& expected) {
    ASSERT_EQ(frames.size(), expected.size());
    for (std::size_t i = 0; i < frames.size(); ++i)
      EXPECT_TRUE(planes_agree(frames[i].planes[0], expected[i].planes[0])) << i;
  }

  std::string notes;
};

TEST_F(Judging, AMissingOrWrongFlagGivesWhatTheRightOneDoes) {
  for (const auto& [first, right, wrong] : {std::tuple("top", "tff", "bff"), {"bottom", "bff", "tff"}}) {
    const auto flagged = [&, order = first](const std::string& flag) {
      return pan(flag + ".mkv", "50", fmt::format("tinterlace=interleave_{},setfield={}", order, flag));
    };
    const std::array paths{flagged(right), flagged(wrong), flagged("prog")};
    for (const Deinterlace mode : {Deinterlace::kOn, Deinterlace::kFields, Deinterlace::kAuto}) {
      const std::vector<Frame> expected = judge(paths[0], mode);
      EXPECT_EQ(notes, "");
      expect_alike(judge(paths[1], mode), expected);
      EXPECT_THAT(notes, ::testing::HasSubstr("wrong order"));
      expect_alike(judge(paths[2], mode), expected);
    }
    EXPECT_THAT(notes,
                ::testing::EndsWith(fmt::format("without saying so, and is deinterlaced {} field first\n", first)));
  }
}

TEST_F(Judging, HdIsJudgedToo) {
  judge(pan("in.mkv", "50", "scale=96:1080,tinterlace=interleave_bottom,setfield=prog"));
  EXPECT_THAT(notes, ::testing::HasSubstr("bottom field first"));
}

TEST_F(Judging, WholeFramesUnderAnInterlacedFlagAreLeftAlone) {
  const std::string path = pan("in.mkv", "25", "setfield=tff");
  const std::vector<Frame> untouched = judge(path, Deinterlace::kOff);
  expect_alike(judge(path), untouched);
  EXPECT_THAT(notes, ::testing::HasSubstr("whole frames"));
}

TEST_F(Judging, StripesAndNoiseAreNotCombs) {
  for (const char* pattern : {"128+60*mod(Y,2)*gt(X,N*4)", "128+60*mod(Y+N,2)", "128+40*mod(Y,2)+50*sin((X+3*N)/5)",
                              "128+60*sin(2.5*(Y+0.7*N))", "255*random(0)"}) {
    const std::string path =
        make_clip(folder, "in.y4m", fmt::format("-f lavfi -i \"color=s=160x120:d=0.8,format=gray,geq='{}'\"", pattern));
    const std::vector<Frame> untouched = judge(path, Deinterlace::kOff);
    expect_alike(judge(path), untouched);
    EXPECT_EQ(notes, "") << pattern;
  }
}

TEST_F(Judging, CutsBetweenSmoothAndGrainyPicturesAreNotCombs) {
  for (const char* pattern : {"if(eq(N,1),255*random(0),if(N,255*gt(random(0),0.01),128+100*sin(X*Y/900)))",
                              "if(mod(N,2),255*random(0),255*gt(sin(X/7)*sin(Y/5+N),0))"}) {
    for (const int frames : {2, 3, 4, 12}) {
      judge(make_clip(folder, "in.y4m",
                      fmt::format("-f lavfi -i \"color=s=320x200,format=gray,geq='{}'\" -frames {}", pattern, frames)));
      EXPECT_EQ(notes, "") << pattern << frames;
    }
  }
}

TEST_F(Judging, DitherIsNotCombed) {
  const std::string path = make_clip(folder, "in.gif", "-f lavfi -i testsrc2=s=160x120:d=1");
  const std::vector<Frame> untouched = judge(path, Deinterlace::kOff);
  expect_alike(judge(path), untouched);
  EXPECT_EQ(notes, "");
}

// Its strokes lie on every second row or so, and each step of the scroll moves them into the other field.
TEST_F(Judging, ScrollingPrintIsNotCombed) {
  const std::string path = make_clip(folder, "in.y4m",
                                     "-f lavfi -i "
                                     "\"color=s=320x240:d=1,format=gray,geq='255-200*eq(mod(Y+3*N,14),2*mod(floor(X/"
                                     "7),4))-150*lt(mod(X+Y+3*N,9),1)'\"");
  judge(path);
  EXPECT_EQ(notes, "");
  judge(make_clip(folder, "in.ts"));
  EXPECT_EQ(notes, "");
}

TEST_F(Judging, AFindingOutlastsAStillSceneAndFollowsARealChange) {
  // Interlaced movement, then 20 frames with too little of it to tell, and then whole frames.
  const auto flagged = [&](const std::string& flag) {
    return make_clip(folder, flag + ".mkv",
                     "-f lavfi -i \"color=s=96x64:r=25:d=2,format=gray,geq='128+9*random(0)*lt(X,4)+"
                     "80*sin((X+3*if(lt(N,10),2*N+mod(Y,2),if(lt(N,30),20,2*N-38)))/9)'\" -c:v ffv1 -vf setfield=" +
                         flag);
  };
  const std::string path = flagged("prog");
  std::vector<Frame> expected = judge(flagged("tff"), Deinterlace::kOn);
  const std::vector<Frame> untouched = judge(path, Deinterlace::kOff);
  std::copy(untouched.begin() + 30, untouched.end(), expected.begin() + 30);
  ASSERT_FALSE(planes_agree(expected[25].planes[0], untouched[25].planes[0]));
  expect_alike(judge(path), expected);
}

TEST_F(Judging, AnExportThatStartsLateFindsTheSame) {
  const std::string path = pan("in.mkv", "50", "tinterlace=interleave_bottom,setfield=prog");
  const std::vector<Frame> frames = judge(path);
  for (const int number : {1, 9, 23}) {
    const auto source = open_source(path);
    source->seek(frames.at(number).seconds(), Landing::kAtOrAfter);
    EXPECT_TRUE(planes_agree(source->read()->planes[0], frames[number].planes[0])) << number;
  }
}

TEST_F(Judging, TelecineWithoutAFlagIsNoticed) {
  judge(pan("in.mkv", kFilm, "telecine,setfield=prog"));
  EXPECT_THAT(notes, ::testing::HasSubstr("telecined"));
}

Field field_of(const Plane& plane, int parity) {
  const auto* first = plane.row<std::uint8_t>(parity);
  return {first, plane.row<std::uint8_t>(parity + 2) - first, plane.width(), plane.height() / 2, plane.depth()};
}

RC_GTEST_PROP(FieldMetrics, AgreeWithPlainCode, ()) {
  const Plane plane = any_plane({any_between(1, 70), any_between(4, 60), any_depth()});
  const Picture picture(plane);
  const auto at = [&](int x, int y) { return static_cast<int>(picture(x, y)); };
  const auto stands_out = [&](int x, int y) {
    const auto [low, high] = std::minmax({at(x, y - 1), at(x, y + 1)});
    return std::max(at(x, y) - high, low - at(x, y));
  };
  int change = 0;
  Combing combing;
  for (int top = 0; top + kFieldBlockRows <= plane.height() / 2; top += kFieldBlockRows) {
    for (int left = 0; left + kFieldBlockWidth <= plane.width(); left += kFieldBlockWidth) {
      int sum = 0;
      int teeth = 0;
      for (int i = 0; i < kFieldBlockRows * kFieldBlockWidth; ++i) {
        const int x = left + i % kFieldBlockWidth;
        const int y = 2 * (top + i / kFieldBlockWidth);
        sum += std::abs(at(x, y) - at(x, y + 1));
        if (top + kFieldBlockRows + 1 >= plane.height() / 2) continue;
        combing.total += std::max(stands_out(x, y + 3) - 2, 0);
        teeth += int{std::min(stands_out(x, y + 3), stands_out(x, y + 2)) > 9};
      }
      change = std::max(change, sum);
      combing.worst_block = std::max(combing.worst_block, teeth);
    }
  }
  for_each_simd_level([&] {
    RC_ASSERT(field_change(field_of(plane, 0), field_of(plane, 1)) == change);
    const Combing found = combing_of(field_of(plane, 0), field_of(plane, 1));
    RC_ASSERT(found.total == combing.total);
    RC_ASSERT(found.worst_block == combing.worst_block);
  });
}

RC_GTEST_PROP(FieldMetrics, FindTheSameEvidenceOnEveryProcessor, ()) {
  const PlaneFormat format{any_between(1, 70), any_between(4, 60), any_depth()};
  const Plane earlier = any_plane(format);
  const Plane later = any_plane(format);
  const auto evidence = [&] {
    return scan_evidence({field_of(earlier, 0), field_of(earlier, 1)}, {field_of(later, 0), field_of(later, 1)}, 1);
  };
  const ScanEvidence first = evidence();
  RC_ASSERT(first.blocks == format.width / kFieldBlockWidth * ((format.height / 2 - 2) / kFieldBlockRows));
  for_each_simd_level([&] { RC_ASSERT(evidence() == first); });
}

}  // namespace
}  // namespace whet::test
