#include <algorithm>

#include "core/text.h"
#include "pipeline/exporting.h"
#include "support/lip_sync.h"

namespace whet::test {
namespace {

using ::testing::HasSubstr;

class Companions : public Exporting {
 protected:
  double first_time(const std::string& name, const std::string& streams) {
    return first_time_in(folder, name, streams);
  }
  std::vector<float> sound(const std::string& name) { return sound_in(folder, name); }
  double slip(const std::string& name) { return flash_after_beep(folder, name); }
};

TEST_F(Companions, SoundStaysInStep) {
  for (const auto& [name, recipe] : {std::pair("late.mkv", flash_and_beep(0.2) + "-c:a aac"),
                                     {"offset.ts", flash_and_beep(0.2) + "-c:a mp2 -output_ts_offset 100"},
                                     // Its clock wraps round, which FFmpeg shows as a negative start.
                                     {"wrapped.ts", flash_and_beep(0.2) + "-c:a mp2 -output_ts_offset 95441.5"},
                                     {"pcm.mov", flash_and_beep(0) + "-c:a pcm_s24le"}}) {
    make(name, recipe);
    for (const auto& [output, start] : {std::pair("out.mp4", 0.0), {"out.mp4", 0.6}, {"out.mkv", 0.6}}) {
      job.range.start = start;
      export_to(output);
      EXPECT_NEAR(slip(output), slip(name), 0.003) << name << " from " << start << " to " << output;
    }
  }
}

TEST_F(Companions, ADamagedTimeInEachTrackMovesNothingElse) {
  for (const std::string codec : {"aac", "pcm_s16le"}) {
    make("whole.mkv", flash_and_beep(0) + "-bf 0 -c:a " + codec);
    std::string file = folder.read("whole.mkv");
    for (const char* streams : {"v", "a"}) {
      // A block's track number is followed by its milliseconds, high byte first.
      const std::string places = probe("whole.mkv", "packet=pos", streams);
      file[std::stoul(std::string(split(places, '\n')[9])) + 1] += 5;
    }
    job.input = folder.write("in.mkv", file);
    export_to("out.mp4");
    EXPECT_THAT(warnings, HasSubstr("damaged"));
    EXPECT_EQ(probe("out.mp4", "stream=avg_frame_rate"), "25/1") << codec;
    EXPECT_NEAR(slip("out.mp4"), slip("whole.mkv"), 0.003) << codec;
    EXPECT_NEAR(std::stod(probe("out.mp4", "packet=pts_time -read_intervals 1%+#1", "a")), 1, 0.05) << codec;
  }
}

TEST_F(Companions, SoundBeforeTheFirstFrameIsKept) {
  make("in.mkv", "-itsoffset 0.4" + kScene + kTone + "-fps_mode passthrough -c:a flac");
  export_to("out.mkv");
  EXPECT_EQ(first_time("out.mkv", "v"), 0.4);
  EXPECT_EQ(sound("out.mkv"), sound("in.mkv"));
}

TEST_F(Companions, SoundThatBeginsLateIsKept) {
  for (const std::string name : {"in.ts", "in.mpg"}) {
    make(name, "-f lavfi -i testsrc2=s=64x48:r=25:d=13 -itsoffset 12 " + kTone);
    export_to("out.mkv");
    EXPECT_EQ(warnings, "");
    EXPECT_NEAR(first_time("out.mkv", "a") - first_time("out.mkv", "v"), 12, 0.03) << name;
    EXPECT_NEAR(sound("out.mkv").size(), 48000, 1152) << name;
  }
}

TEST_F(Companions, ATrackThatIsAnnouncedLateIsNamed) {
  make("a.flv", "-f lavfi -i testsrc2=s=64x48:r=5:d=100");
  make("b.flv", "-f lavfi -i sine=d=1 -output_ts_offset 100");
  constexpr std::size_t kHeaderBytes = 13;
  job.input = folder.write("in.flv", folder.read("a.flv") + folder.read("b.flv").substr(kHeaderBytes));
  export_to("out.mkv");
  EXPECT_THAT(warnings, HasSubstr("in.flv: audio track 1 (mp3)"));
}

TEST_F(Companions, ConvertedSoundThatRunsAheadIsKeptInStep) {
  // Its times say 2 s, and its samples 2.5 s.
  make("in.mkv", "-f lavfi -i testsrc2=s=64x48:d=2 -f lavfi -i sine=d=2.5:r=48000 -af asetpts=PTS*0.8 -c:a pcm_s16le");
  export_to("out.mp4");
  EXPECT_NEAR(sound("out.mp4").size() / 48000.0, 2, 0.08);
}

TEST_F(Companions, BroadcastSoundThatChangesItsChannelsIsAllKept) {
  make("2.aac", kTone + "-ac 2");
  make("6.aac", kTone + "-ac 6");
  for (const auto& [first, second] : {std::pair("2.aac", "6.aac"), {"6.aac", "2.aac"}}) {
    folder.write("both.aac", folder.read(first) + folder.read(second));
    make("in.ts", "-f lavfi -i testsrc2=s=64x48:d=2 -i both.aac -c:a copy");
    for (const char* name : {"out.mp4", "out.mkv"}) {
      export_to(name);
      EXPECT_THAT(warnings, HasSubstr("is converted to stay as it began"));
      EXPECT_EQ(run_in(folder, fmt::format("ffmpeg -v error -i {} -f null -", name)).errors, "");
      const auto frames = [&](const char* file) {
        return std::stoi(probe(file, "stream=nb_read_frames -count_frames", "a"));
      };
      EXPECT_EQ(frames(name), frames("in.ts"));
    }
  }
}

TEST_F(Companions, JoinedBroadcastsHaveNoHoleBetweenThem) {
  make("part.ts", "-f lavfi -i testsrc2=s=160x120:d=3 -f lavfi -i sine=d=3:r=48000 -c:v libx264 -c:a ac3 -ac 2");
  job.input = folder.write("in.ts", folder.read("part.ts") + folder.read("part.ts") + folder.read("part.ts"));
  export_to("out.mkv");
  EXPECT_NEAR(std::stod(probe("out.mkv", "format=duration")), 9, 0.2);
  EXPECT_NEAR(sound("out.mkv").size() / 2.0 / 48000, 9, 0.2);
}

TEST_F(Companions, AJoinAfterLongerSoundOrASilenceStaysInStep) {
  for (const std::string kind : {"ts", "vob"}) {
    make("flash." + kind, flash_and_beep(0) + "-c:a ac3");
    for (const auto& [picture, silence] : {std::pair(10.0, 11.5), {14.0, 1.0}}) {
      make("dark." + kind, fmt::format("-f lavfi -i color=s=64x48:d={} -f lavfi -i aevalsrc=0:s=48000:d={} -c:a ac3",
                                       picture, silence));
      job.input = folder.write("in." + kind, folder.read("dark." + kind) + folder.read("flash." + kind));
      export_to("out.mkv");
      // This fills the gaps, so that counting frames and samples gives times.
      ffmpeg(folder, "-i out.mkv -vf fps=25 -af aresample=async=1:min_hard_comp=0.01 -c:a flac even.mkv");
      EXPECT_NEAR(slip("even.mkv"), slip("flash." + kind), 0.04) << kind << " after " << picture;
    }
  }
}

TEST_F(Companions, ConvertedChannelsKeepTheirPlaces) {
  for (const auto& [layout, silent] : {std::pair("3.0", ""), {"5.0", "|0|0"}, {"5.1", "|0|0|0"}, {"6.1", "|0|0|0|0"}}) {
    make("in.mov",
         fmt::format("{} -f lavfi -i 'aevalsrc=0|0|sin(3000*t)/2{}:d=1:c={}' -c:a pcm_f64le", kScene, silent, layout));
    for (const std::string name : {"out.webm", "out.mp4"}) {
      export_to(name);
      ffmpeg(folder, "-i " + name + " -vn -af 'pan=mono|c0=FC' centre.wav");
      EXPECT_NEAR(std::ranges::max(sound("centre.wav")), 0.5, 0.15) << layout << " in " << name;
    }
  }
}

TEST_F(Companions, ADropoutInPcmBecomesSilenceInQuickTime) {
  make("whole.mkv", flash_and_beep(0) + "-c:a pcm_s16le");
  for (const std::string codec : {"pcm_s16le", "pcm_u8"}) {
    make("in.mkv", "-i whole.mkv -af \"aselect='not(between(t,0.2,0.7))'\" -c:a " + codec);
    export_to("out.mov");
    EXPECT_NEAR(slip("out.mov"), slip("whole.mkv"), 0.003) << codec;
    EXPECT_EQ(sound("out.mov")[24000], 0) << codec;
  }
}

TEST_F(Companions, OpusKeepsItsPlaceBesideThePicture) {
  const auto lead = [&](const std::string& name) { return first_time(name, "v") - first_time(name, "a"); };
  make("in.webm", "-f lavfi -i testsrc2=s=64x48:d=1" + kTone);
  export_to("out.mkv");
  EXPECT_NEAR(lead("out.mkv"), lead("in.webm"), 0.0015);
  make("in.mov", flash_and_beep(0) + "-c:a pcm_s16le");
  export_to("out.webm");
  EXPECT_NEAR(slip("out.webm"), slip("in.mov"), 0.0015);
}

TEST_F(Companions, AStartWithinAHeldFrameIsMentioned) {
  make("in.mkv",
       "-f lavfi -i testsrc2=s=64x48:d=4 -f lavfi -i sine=d=4 -vf \"select='not(between(t,1,2.99))'\" -fps_mode vfr");
  job.range.start = 1.5;
  export_to("out.mkv");
  EXPECT_THAT(warnings, HasSubstr("does not change from 00:01.5 to 00:03.0"));
  job.range.start = 0.5;
  export_to("out.mkv");
  EXPECT_EQ(warnings, "");
}

TEST_F(Companions, NoChannelIsLostWithoutAWord) {
  make("in.mov", kScene + "-f lavfi -i 'aevalsrc=0|0|sin(400*t):d=1:c=2.1' -c:a pcm_f64le");
  export_to("out.mkv");
  EXPECT_NEAR(std::ranges::max(sound("out.mkv")), 1, 0.05);
  make("in.mkv", kScene + "-f lavfi -i 'aevalsrc=0|0|0|0|0|0|0|0|0|0|0:d=1' -c:a pcm_s16le");
  EXPECT_EQ(export_to("out.mp4"), 25);
  EXPECT_EQ(warnings, "left out of the .mp4: audio track 1 (pcm_s16le)\n");
}

TEST_F(Companions, SoundIsCopiedBitForBit) {
  make("in.mp4", kScene + kTone);
  export_to("out.mp4");
  EXPECT_EQ(sound("out.mp4"), sound("in.mp4"));
  EXPECT_EQ(warnings, "");
}

TEST_F(Companions, PcmIsCutAtTheSample) {
  make("in.mov", kScene + kTone + "-c:a pcm_s16le");
  job.range = {.start = 0.2, .frames = 10};
  export_to("out.mov");
  const std::vector<float> whole = sound("in.mov");
  EXPECT_EQ(sound("out.mov"), std::vector(whole.begin() + 9600, whole.begin() + 28800));
}

TEST_F(Companions, SoundThatTheContainerRefusesIsConvertedWithANote) {
  make("in.wmv", kScene + kTone);
  for (const auto& [name, codec] : {std::pair("out.mp4", "aac"), {"out.webm", "opus"}, {"out.mkv", "flac"}}) {
    export_to(name);
    EXPECT_EQ(probe(name, "stream=codec_name", "a"), codec);
    EXPECT_THAT(warnings, HasSubstr("(wmav2) is converted"));
    EXPECT_NEAR(sound(name).size(), sound("in.wmv").size(), 2100) << name;
  }
}

TEST_F(Companions, TracksSubtitlesChaptersAndTagsAreKept) {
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

TEST_F(Companions, ASubtitleThatIsShowingAtTheCutIsKeptOnce) {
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

TEST_F(Companions, APictureSubtitleLastsUntilItIsReplaced) {
  folder.write("box.sup", box_subtitle(1, 11));
  make("in.mkv", "-copyts -f lavfi -i testsrc2=s=64x48:r=2:d=12 -i box.sup -g 2 -c:s copy");
  job.range.start = 10;
  export_to("out.mkv");
  EXPECT_EQ(probe("out.mkv", "packet=pts_time", "s"), "0.000000\n1.000000");
  EXPECT_EQ(probe("out.mkv", "packet=size", "s"), probe("in.mkv", "packet=size", "s"));
}

TEST_F(Companions, ADvdSubtitleStatesItsOwnLength) {
  folder.write("box.sup", box_subtitle(1, 4));
  make("in.vob", "-copyts -f lavfi -i testsrc2=s=64x48:d=5 -fix_sub_duration -i box.sup -map 0 -map 1 -c:s dvdsub");
  job.range.start = 2;
  export_to("out.mkv");
  EXPECT_EQ(std::stod(probe("out.mkv", "packet=pts_time", "s")), 0);
  EXPECT_NEAR(std::stod(probe("out.mkv", "packet=duration_time", "s")), 2, 0.05);
}

TEST_F(Companions, TheOutputIsInterleavedDespiteSparseSubtitles) {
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

TEST_F(Companions, ACoverIsKeptAndNeverSharpened) {
  make("cover.png", "-f lavfi -i color=red:s=400x400 -frames 1");
  make("in.mp4", kScene + "-i cover.png -map 1 -map 0 -c:v:0 png -disposition:v:0 attached_pic -c:v:1 libx264");
  for (const char* name : {"out.mp4", "out.mkv"}) {
    EXPECT_EQ(export_to(name), 25);
    EXPECT_EQ(probe(name, "stream=width:stream_disposition=attached_pic"), "160,0\n400,1") << name;
  }
}

TEST_F(Companions, WhatCannotBeKeptIsNamed) {
  make("in.mkv", kScene + kTone + "-map 0 -map 0 -map 1 -c:a aac -metadata:s:a language=fra");
  export_to("out.y4m");
  EXPECT_EQ(warnings, "left out of the .y4m: video track 1 (h264), audio track 2 (aac, fra)\n");
}

}  // namespace
}  // namespace whet::test
