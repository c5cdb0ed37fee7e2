#include "pipeline/size_limit.h"

#include <cmath>
#include <filesystem>

#include "media/byte_count.h"
#include "pipeline/exporting.h"

namespace whet::test {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::Ge;
using ::testing::HasSubstr;
using ::testing::Le;

class SizeLimit : public Exporting {
 protected:
  void make_grainy(std::string_view name, const std::string& options = "") {
    make(name, "-f lavfi -i testsrc2=s=160x120:r=25:d=2,noise=alls=25:allf=t " + options);
  }

  std::int64_t bytes(std::string_view name) {
    return static_cast<std::int64_t>(std::filesystem::file_size(folder / name));
  }

  // What an encoder would have made, without one.
  FinishedFile pretended(double crf, double video_bytes) {
    FinishedFile finished{.file = std::make_unique<PendingFile>(folder / "out.mp4", Existing::kKeep),
                          .crf = crf,
                          .video_bytes = std::llround(video_bytes),
                          .seconds = 10};
    std::filesystem::resize_file(finished.file->working_path(), finished.video_bytes + 1000);
    return finished;
  }
};

TEST(ByteCount, IsReadAsPeopleWriteIt) {
  for (const auto& [text, bytes] : {std::pair("25MB", 25'000'000),
                                    {"700 kB", 700'000},
                                    {"1.5g", 1'500'000'000},
                                    {"8MiB", 8 << 20},
                                    {" 123 ", 123}}) {
    EXPECT_EQ(parse_bytes(text), bytes) << text;
  }
  for (const char* text : {"", "MB", "0", "-5MB", "1,5MB", "5 miles", "1e3", "99999999TB"}) {
    EXPECT_THAT([&] { parse_bytes(text); }, fails_with<UsageError>("25MB")) << text;
  }
  EXPECT_EQ(format_bytes(26'214'400), "26.21 MB");
}

TEST_F(SizeLimit, TheSearchEndsNearTheLimitWhateverTheEncodersCurve) {
  for (const double steps_to_halve : {3.0, 6.0, 12.0}) {
    for (const std::int64_t limit : {9'000'000, 5'000'000, 2'000'000}) {
      int attempts = 0;
      const auto curve = [&](double crf) {
        return 1e7 * std::exp2((17 - crf) / steps_to_halve) * (1 + 0.02 * std::sin(7 * crf));
      };
      const Reencode reencode = [&](const SizeBudget& budget) {
        ++attempts;
        return pretended(*budget.crf, curve(*budget.crf));
      };
      const FinishedFile result = fit_to_size(pretended(17, 1e7), "out", limit, reencode, job.source.warn);
      EXPECT_THAT(result.video_bytes + 1000, AllOf(Ge(limit * 9 / 10), Le(limit))) << steps_to_halve;
      EXPECT_LE(attempts, 4) << steps_to_halve << ' ' << limit;
    }
  }
}

TEST_F(SizeLimit, TheSearchEndsThoughTheEncoderIgnoresItsRateFactor) {
  int attempts = 0;
  const Reencode reencode = [&](const SizeBudget& budget) {
    ++attempts;
    return pretended(*budget.crf, 1e6);
  };
  EXPECT_THAT([&] { fit_to_size(pretended(17, 1e6), "out", 990'000, reencode, job.source.warn); },
              fails_with("at least 1.001 MB"));
  EXPECT_LE(attempts, 6);
}

TEST_F(SizeLimit, AClipNearlyFillsItsLimitAndItsChainRunsOnce) {
  make_grainy("in.mkv", "-f lavfi -i anoisesrc=d=2:seed=1 -c:v ffv1 -c:a flac -metadata title=Grain");
  job.chain = parse_chain("um");
  job.delivery.most_bytes = 60'000;
  for (const char* name : {"out.mp4", "out.mkv", "out.webm"}) {
    int chains_run = 0;
    job.opened = [&](const SourceInfo&) { ++chains_run; };
    EXPECT_EQ(export_to(name), 50);
    EXPECT_THAT(bytes(name), AllOf(Ge(48'000), Le(60'000))) << name;
    EXPECT_EQ(chains_run, 1);
    EXPECT_EQ(read_all(job.output).size(), 50);
    EXPECT_EQ(probe(name, "format_tags=title:stream=channels", "a"), "2\nGrain");
    EXPECT_THAT(warnings, HasSubstr("audio is reduced"));
  }
}

TEST_F(SizeLimit, AClipThatFitsIsAsItWouldHaveBeen) {
  make("in.mp4", kScene + kTone);
  export_to("free.mp4");
  job.delivery.most_bytes = bytes("free.mp4") * 11 / 10;
  export_to("out.mp4");
  // Two encodings are not always the same to the byte, but x264 writes its settings into the stream.
  const auto settings = [&](std::string_view name) {
    const std::string file = folder.read(name);
    const std::size_t start = file.find(" rc=");
    return file.substr(start, file.find('\0', start) - start);
  };
  EXPECT_THAT(settings("out.mp4"), AllOf(HasSubstr("crf="), testing::Eq(settings("free.mp4"))));
  EXPECT_NEAR(bytes("out.mp4"), bytes("free.mp4"), bytes("free.mp4") / 50.0);
}

TEST_F(SizeLimit, AStillNearlyFillsItsLimit) {
  make_grainy("in.png", "-frames 1");
  job.delivery.most_bytes = 7000;
  for (const char* name : {"out.jpg", "out.webp"}) {
    export_to(name);
    EXPECT_THAT(bytes(name), AllOf(Ge(6500), Le(7000))) << name;
  }
}

TEST_F(SizeLimit, WhatCannotFitLeavesAnOlderFileWhole) {
  make_grainy("in.y4m");
  folder.write("out.mp4", "older");
  job.delivery.most_bytes = 200;
  EXPECT_THAT([&] { export_to("out.mp4"); }, fails_with("at least", "200 bytes"));
  EXPECT_THAT([&] { export_to("out.jpg"); }, fails_with("at least", "200 bytes"));
  EXPECT_THAT([&] { export_to("out.png"); }, fails_with("PNG", ".jpg"));
  EXPECT_THAT([&] { export_to("out.y4m"); }, fails_with<UsageError>("not compressed"));
  job.encoding.codec = Codec::kFfv1;
  EXPECT_THAT([&] { export_to("out.mkv"); }, fails_with("ffv1", "h264"));
  EXPECT_THAT(folder.names(), ElementsAre("in.y4m", "out.mp4"));
  EXPECT_EQ(folder.read("out.mp4"), "older");
}

TEST_F(SizeLimit, ALimitBelowTheAudiosIsRefusedBeforeAnyFrame) {
  make("in.mp4", kScene + kTone);
  job.delivery.most_bytes = 2000;
  job.progress = [](const Progress&) { ADD_FAILURE(); };
  EXPECT_THAT([&] { export_to("out.mp4"); }, fails_with("audio alone"));
}

TEST_F(SizeLimit, StoppingASecondEncodingLeavesNothing) {
  make_grainy("in.y4m");
  std::stop_source stop;
  job.source.stop = stop.get_token();
  job.delivery.most_bytes = 20'000;
  job.progress = [&](const Progress& progress) {
    if (progress.refit > 0) stop.request_stop();
  };
  EXPECT_THROW(export_to("out.mp4"), Cancelled);
  EXPECT_THAT(folder.names(), ElementsAre("in.y4m"));
}

}  // namespace
}  // namespace whet::test
