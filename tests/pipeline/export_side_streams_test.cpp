#include <algorithm>

#include "core/text.h"
#include "pipeline/exporting.h"

namespace whet::test {
namespace {

using ::testing::HasSubstr;
using SideStreams = Exporting;

TEST_F(SideStreams, TracksSubtitlesChaptersAndTagsAreKept) {
  folder.write("text.srt", "1\n00:00:00,200 --> 00:00:00,900\nGrüße\n");
  folder.write(
      "tags.txt",
      ";FFMETADATA1\ntitle=Trip\ncreation_time=2020-02-03T04:05:06.000000Z\n"
      "[CHAPTER]\nTIMEBASE=1/2\nSTART=0\nEND=1\ntitle=Out\n[CHAPTER]\nTIMEBASE=1/2\nSTART=1\nEND=2\ntitle=Back\n");
  make("in.mkv", kScene + kTone +
                     "-i text.srt -i tags.txt -map 0 -map 1 -map 1 -map 2 -map_metadata 3 -c:a flac "
                     "-metadata:s:a:0 language=jpn -metadata:s:a:1 language=eng -metadata:s:s language=swe");
  for (const std::string name : {"out.mkv", "out.mp4", "out.webm"}) {
    export_to(name);
    EXPECT_EQ(probe(name, "stream_tags=language", "a") + probe(name, "stream_tags=language", "s"), "jpn\nengswe")
        << name;
    EXPECT_EQ(probe(name, "chapter_tags=title"), "Out\nBack") << name;
    EXPECT_EQ(probe(name, "format_tags=title") + probe(name, "format_tags=creation_time"),
              "Trip2020-02-03T04:05:06.000000Z");
    EXPECT_THAT(ffmpeg(folder, "-i " + name + " -map 0:s -f srt -"), HasSubstr("Grüße"));
  }
  job.range = {.start = 0.6};
  export_to("late.mkv");
  EXPECT_EQ(probe("late.mkv", "chapter=start_time,end_time:chapter_tags=title"), "0.000000,0.400000,Back");
  EXPECT_THAT(ffmpeg(folder, "-i late.mkv -map 0:s -f srt -"), HasSubstr("00:00:00,000 --> 00:00:00,300"));
}

TEST_F(SideStreams, ASubtitleThatIsShowingAtTheCutIsKeptOnce) {
  folder.write("text.srt",
               "1\n00:00:00,000 --> 00:00:09,000\nFirst\n\n2\n00:00:30,000 --> 00:01:21,000\nSign\n\n"
               "3\n00:01:19,000 --> 00:01:22,000\nSpeech\n");
  make("in.mkv", "-f lavfi -i testsrc2=s=64x48:r=2:d=85 -i text.srt -g 2");
  for (const auto& [start, kept] : {std::pair(2.0, "0.000000,7.000000\n28.000000,51.000000\n77.000000,3.000000"),
                                    {8.0, "0.000000,1.000000\n22.000000,51.000000\n71.000000,3.000000"},
                                    {80.0, "0.000000,1.000000\n0.000000,2.000000"}}) {
    job.range.start = start;
    export_to("out.mkv");
    EXPECT_EQ(probe("out.mkv", "packet=pts_time,duration_time", "s"), kept) << start;
  }
}

// A Blu-ray subtitle for a picture of 64x48: a white box at `shown`, which is cleared at `hidden`.
std::string box_subtitle(int shown, int hidden) {
  std::string file;
  const auto add = [&](int seconds, int type, const std::vector<int>& body) {
    const int time = seconds * 90'000;
    std::vector<int> bytes{
        'P', 'G', time >> 24, time >> 16, time >> 8, time, 0, 0, 0, 0, type, 0, static_cast<int>(body.size())};
    bytes.insert(bytes.end(), body.begin(), body.end());
    for (const int byte : bytes) file += static_cast<char>(byte);
  };
  enum : std::uint8_t { kPalette = 0x14, kObject, kComposition, kEnd = 0x80 };
  add(shown, kComposition, {0, 64, 0, 48, 0x10, 0, 0, 0x80, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0});
  add(shown, kPalette, {0, 0, 1, 235, 128, 128, 255});
  add(shown, kObject, {0, 0, 0, 0xC0, 0, 0, 12, 0, 2, 0, 2, 1, 1, 0, 0, 1, 1, 0, 0});
  add(shown, kEnd, {});
  add(hidden, kComposition, {0, 64, 0, 48, 0x10, 0, 1, 0, 0, 0, 0});
  add(hidden, kEnd, {});
  return file;
}

TEST_F(SideStreams, APictureSubtitleLastsUntilItIsReplaced) {
  folder.write("box.sup", box_subtitle(1, 11));
  make("in.mkv", "-copyts -f lavfi -i testsrc2=s=64x48:r=2:d=12 -i box.sup -g 2 -c:s copy");
  job.range.start = 10;
  export_to("out.mkv");
  EXPECT_EQ(probe("out.mkv", "packet=pts_time", "s"), "0.000000\n1.000000");
  EXPECT_EQ(probe("out.mkv", "packet=size", "s"), probe("in.mkv", "packet=size", "s"));
}

TEST_F(SideStreams, ADvdSubtitleStatesItsOwnLength) {
  folder.write("box.sup", box_subtitle(1, 4));
  make("in.vob", "-copyts -f lavfi -i testsrc2=s=64x48:d=5 -fix_sub_duration -i box.sup -map 0 -map 1 -c:s dvdsub");
  job.range.start = 2;
  export_to("out.mkv");
  EXPECT_EQ(std::stod(probe("out.mkv", "packet=pts_time", "s")), 0);
  EXPECT_NEAR(std::stod(probe("out.mkv", "packet=duration_time", "s")), 2, 0.05);
}

TEST_F(SideStreams, TheOutputIsInterleavedDespiteSparseSubtitles) {
  folder.write("text.srt", "1\n00:00:11,000 --> 00:00:11,500\nLate\n");
  make("in.mkv", "-f lavfi -i testsrc2=s=64x48:r=10:d=12 -f lavfi -i sine=d=12 -i text.srt -c:a aac");
  job.encoding.speed = Speed::kBest;  // It looks five seconds ahead.
  export_to("out.mkv");
  const std::string times = probe("out.mkv", "packet=pts_time", "");
  double latest = 0;
  for (const std::string_view time : split(times, '\n')) {
    ASSERT_GT(parse_number(time).value(), latest - 1);
    latest = std::max(latest, parse_number(time).value());
  }
}

TEST_F(SideStreams, ACoverIsKeptAndNeverSharpened) {
  make("cover.png", "-f lavfi -i color=red:s=400x400 -frames 1");
  make("in.mp4", kScene + "-i cover.png -map 1 -map 0 -c:v:0 png -disposition:v:0 attached_pic -c:v:1 libx264");
  for (const char* name : {"out.mp4", "out.mkv"}) {
    EXPECT_EQ(export_to(name), 25);
    EXPECT_EQ(probe(name, "stream=width:stream_disposition=attached_pic"), "160,0\n400,1") << name;
  }
}

TEST_F(SideStreams, WhatCannotBeKeptIsNamed) {
  make("in.mkv", kScene + kTone + "-map 0 -map 0 -map 1 -c:a aac -metadata:s:a language=fra");
  export_to("out.y4m");
  EXPECT_EQ(warnings, "left out of the .y4m: video track 1 (h264), audio track 2 (aac, fra)\n");
}

}  // namespace
}  // namespace whet::test
