#include <filesystem>

#include "pipeline/exporting.h"

namespace whet::test {
namespace {

using ::testing::ElementsAre;

TEST_F(Exporting, NeverWritesOverItsInput) {
  make("in.mp4");
  const std::string original = folder.read("in.mp4");
  std::filesystem::create_symlink("in.mp4", folder / "soft.mp4");
  std::filesystem::create_hard_link(job.input, folder / "hard.mp4");
  for (const char* name : {"in.mp4", "./in.mp4", "soft.mp4", "hard.mp4"}) {
    EXPECT_THAT([&] { export_to(name); }, fails_with("the input itself"));
    EXPECT_EQ(folder.read(name), original);
  }
}

TEST_F(Exporting, ReplacesAFileOnlyWhenAsked) {
  make("in.mp4");
  folder.write("out.mp4", "old");
  job.existing = Existing::kKeep;
  EXPECT_THAT([&] { export_to("out.mp4"); }, fails_with("out.mp4", "already exists"));
  EXPECT_EQ(folder.read("out.mp4"), "old");
}

TEST_F(Exporting, CancellingAtAnyPointChangesNothing) {
  make("in.mp4", kScene + kTone);
  folder.write("out.mp4", "old");
  for (const int last : {1, 12, 25}) {
    const std::stop_source stop;
    job.source.stop = stop.get_token();
    job.progress = [&](const Progress& progress) {
      if (progress.frames == last) stop.request_stop();
    };
    EXPECT_THROW(export_to("out.mp4"), Cancelled);
    EXPECT_EQ(folder.read("out.mp4"), "old");
    EXPECT_THAT(folder.names(), ElementsAre("in.mp4", "out.mp4"));
  }
}

TEST_F(Exporting, RefusesWhatTheContainerCannotHoldBeforeReading) {
  job.input = folder / "never-opened.mp4";
  EXPECT_THAT([&] { export_to("out.docx"); }, fails_with<UsageError>(".docx", "mp4"));
  job.encoding.codec = Codec::kProres;
  EXPECT_THAT([&] { export_to("out.webm"); }, fails_with<UsageError>("prores", "vp9 or av1"));
  job.encoding = {.crf = 60};
  EXPECT_THAT([&] { export_to("out.mp4"); }, fails_with<UsageError>("0 to 51"));
}

TEST_F(Exporting, RefusesAPauseThatMp4WouldMistime) {
  make("in.nut",
       kScene + "-vf 'settb=1/1000000,setpts=PTS+gt(N\\,20)*3000/TB' -fps_mode vfr -enc_time_base 1/1000000 -c:v ffv1");
  EXPECT_THAT([&] { export_to("out.mp4"); }, fails_with("3000 s", ".mkv"));
  EXPECT_FALSE(std::filesystem::exists(folder / "out.mp4"));
  export_to("out.mkv");
  EXPECT_NEAR(read_all(job.output).back().seconds(), 3000.96, 1e-6);
}

}  // namespace
}  // namespace whet::test
