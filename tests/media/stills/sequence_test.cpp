#include <rapidcheck.h>

#include "media/stills/numbered_name.h"
#include "media/stills/stills.h"

namespace whet::test {
namespace {

TEST(NumberedName, HasExactlyOneNumberInItsLastPart) {
  EXPECT_EQ(NumberedName::parse("50%d/a%%b%04d.png").value().path(12), "50%d/a%b0012.png");
  EXPECT_EQ(NumberedName::parse("100% %d.png").value().path(12345), "100% 12345.png");
  for (const char* name : {"a.png", "%d/a.png", "%d-%d.png", "%%d.png", "%4d.png", "%s.png", "%00d.png"}) {
    EXPECT_FALSE(NumberedName::parse(name)) << name;
  }
}

TEST(NumberedName, KnowsItsOwnFilesAndNoOthers) {
  const NumberedName name = NumberedName::parse("f%03d.png").value();
  EXPECT_TRUE(rc::check([&](std::uint32_t number) { RC_ASSERT(name.number_in(name.path(number)) == number); }));
  for (const char* other : {"f12.png", "f0012.png", "f-12.png", "g012.png", "f012.jpg", "f.png"}) {
    EXPECT_FALSE(name.number_in(other)) << other;
  }
}

class Sequence : public Stills {
 protected:
  Sequence() { job.source.sequence = true; }

  void make_stills(int first, int count, const std::string& extension = "png") {
    make("f%03d." + extension, fmt::format("{} -frames {} -start_number {}", kScene, count, first));
  }
};

TEST_F(Sequence, AClipGoesOutAndComesBackExactly) {
  make("in.mkv", kScene + "-frames 7 -pix_fmt bgr0 -c:v ffv1");
  for (const std::string extension : {"png", "tif", "webp"}) {
    job.input = folder / "in.mkv";
    job.encoding.codec.reset();
    EXPECT_EQ(export_to("f%02d." + extension), 7);
    EXPECT_TRUE(std::filesystem::exists(folder / ("f01." + extension)));
    job.input = job.output;
    job.encoding.codec = Codec::kFfv1;
    export_to("back.mkv");
    EXPECT_TRUE(pixels("back.mkv", "-pix_fmt rgb24") == pixels("in.mkv", "-pix_fmt rgb24")) << extension;
    EXPECT_EQ(warnings, "");
  }
}

TEST_F(Sequence, IsTimedByTheRate) {
  make_stills(0, 3);
  for (const auto& [rate, exact] : {std::pair(12.0, "12/1"), std::pair(23.976, "24000/1001"), std::pair(0.5, "1/2")}) {
    job.source.sequence_rate = rate;
    export_to("out.mp4");
    EXPECT_EQ(probe("out.mp4", "stream=avg_frame_rate,nb_frames"), exact + ",3"s);
  }
}

TEST_F(Sequence, StillsKeepTheirNumbersAndGapsAreNamed) {
  make_stills(998, 5);
  std::filesystem::remove(folder / "f999.png");
  job.range.start = 0.04;
  EXPECT_EQ(export_to("g%d.jpg"), 3);
  EXPECT_THAT(warnings, HasSubstr("gaps, the first after 998"));
  EXPECT_THAT(folder.names(), ::testing::IsSupersetOf({"g1000.jpg", "g1001.jpg", "g1002.jpg"}));
}

TEST_F(Sequence, ADamagedStillIsSkippedAndTheRestKeepTheirTimes) {
  make_stills(1, 4);
  folder.write("f002.png", "not a picture");
  const std::vector<Frame> frames = read_input();
  ASSERT_EQ(frames.size(), 3);
  EXPECT_DOUBLE_EQ(frames[1].seconds(), 0.08);
  EXPECT_THAT(warnings, HasSubstr("f002.png"));
}

TEST_F(Sequence, AnotherSizeIsFittedIntoTheFirst) {
  make_photo("f002.png", "-pix_fmt gray");
  make_stills(1, 1);
  const Frame second = read_input().at(1);
  EXPECT_EQ(std::pair(second.width(), second.height()), std::pair(160, 120));
  EXPECT_THAT(warnings, HasSubstr("f002.png is 256x128"));
}

TEST_F(Sequence, NeverWritesOverItsInputByAnyName) {
  make_stills(1, 2);
  const std::string original = folder.read("f002.png");
  std::filesystem::create_symlink("f002.png", folder / "link1.png");
  for (const char* name : {"f%03d.png", "f00%d.png", "f002.png", "link%d.png"}) {
    EXPECT_THAT([&] { export_to(name); }, fails_with("input itself")) << name;
  }
  EXPECT_EQ(folder.read("f002.png"), original);
}

TEST_F(Sequence, EarlierStillsAreReplacedOnlyWhenAskedAndLeftoversAreNamed) {
  make_stills(1, 2);
  folder.write("g2.png", "old");
  folder.write("g9.png", "old");
  job.existing = Existing::kKeep;
  EXPECT_THAT([&] { export_to("g%d.png"); }, fails_with("g2.png"));
  EXPECT_THAT(folder.names(), ElementsAre("f001.png", "f002.png", "g2.png", "g9.png"));
  job.existing = Existing::kReplace;
  export_to("g%d.png");
  EXPECT_THAT(warnings, HasSubstr("g9.png"));
  EXPECT_EQ(folder.read("g9.png"), "old");
}

TEST_F(Sequence, UnlessAskedForANameIsAName) {
  make_stills(1, 2);
  job.source.sequence = false;
  EXPECT_THAT([&] { read_input(); }, fails_with("f%03d.png", "numbered stills"));
  make("in.mp4");
  EXPECT_EQ(export_to("g%03d.png"), 1);
  EXPECT_THAT(warnings, HasSubstr("one still of that name"));
  job.input = job.output;
  EXPECT_EQ(read_input().size(), 1);
  EXPECT_THAT(warnings, HasSubstr("one file of that name"));
}

TEST_F(Sequence, NoMatchIsAClearError) {
  make_stills(1, 1);
  job.input = folder / "f%04d.png";
  EXPECT_THAT([&] { read_input(); }, fails_with("f0001.png", "digits"));
}

}  // namespace
}  // namespace whet::test
