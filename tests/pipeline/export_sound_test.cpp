#include <algorithm>

#include "core/text.h"
#include "pipeline/exporting.h"
#include "support/lip_sync.h"

namespace whet::test {
namespace {

using ::testing::HasSubstr;

class Sound : public Exporting {
 protected:
  double first_time(const std::string& name, const std::string& streams) {
    return first_time_in(folder, name, streams);
  }
  std::vector<float> sound(const std::string& name) { return sound_in(folder, name); }
  double slip(const std::string& name) { return flash_after_beep(folder, name); }
};

TEST_F(Sound, SoundStaysInStep) {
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

TEST_F(Sound, ADamagedTimeInEachTrackMovesNothingElse) {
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

TEST_F(Sound, SoundBeforeTheFirstFrameIsKept) {
  make("in.mkv", "-itsoffset 0.4" + kScene + kTone + "-fps_mode passthrough -c:a flac");
  export_to("out.mkv");
  EXPECT_EQ(first_time("out.mkv", "v"), 0.4);
  EXPECT_EQ(sound("out.mkv"), sound("in.mkv"));
}

TEST_F(Sound, SoundThatBeginsLateIsKept) {
  for (const std::string name : {"in.ts", "in.mpg"}) {
    make(name, "-f lavfi -i testsrc2=s=64x48:r=25:d=13 -itsoffset 12 " + kTone);
    export_to("out.mkv");
    EXPECT_EQ(warnings, "");
    EXPECT_NEAR(first_time("out.mkv", "a") - first_time("out.mkv", "v"), 12, 0.03) << name;
    EXPECT_NEAR(sound("out.mkv").size(), 48000, 1152) << name;
  }
}

TEST_F(Sound, ATrackThatIsAnnouncedLateIsNamed) {
  make("a.flv", "-f lavfi -i testsrc2=s=64x48:r=5:d=100");
  make("b.flv", "-f lavfi -i sine=d=1 -output_ts_offset 100");
  constexpr std::size_t kHeaderBytes = 13;
  job.input = folder.write("in.flv", folder.read("a.flv") + folder.read("b.flv").substr(kHeaderBytes));
  export_to("out.mkv");
  EXPECT_THAT(warnings, HasSubstr("in.flv: audio track 1 (mp3)"));
}

TEST_F(Sound, SoundThatRunsAheadIsKeptInStep) {
  // Its times say 2 s, and its samples 2.5 s.
  make("in.mkv", "-f lavfi -i testsrc2=s=64x48:d=2 -f lavfi -i sine=d=2.5:r=48000 -af asetpts=PTS*0.8 -c:a pcm_s16le");
  for (const char* name : {"out.mp4", "out.mov"}) {
    export_to(name);
    EXPECT_NEAR(sound(name).size() / 48000.0, 2, 0.08) << name;
  }
}

TEST_F(Sound, BroadcastSoundThatChangesItsChannelsIsAllKept) {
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

TEST_F(Sound, JoinedBroadcastsHaveNoHoleBetweenThem) {
  make("part.ts", "-f lavfi -i testsrc2=s=160x120:d=3 -f lavfi -i sine=d=3:r=48000 -c:v libx264 -c:a ac3 -ac 2");
  job.input = folder.write("in.ts", folder.read("part.ts") + folder.read("part.ts") + folder.read("part.ts"));
  export_to("out.mkv");
  EXPECT_NEAR(std::stod(probe("out.mkv", "format=duration")), 9, 0.2);
  EXPECT_NEAR(sound("out.mkv").size() / 2.0 / 48000, 9, 0.2);
}

TEST_F(Sound, AJoinAfterLongerSoundOrASilenceStaysInStep) {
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

TEST_F(Sound, ConvertedChannelsKeepTheirPlaces) {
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

TEST_F(Sound, ADropoutInPcmBecomesSilenceInQuickTime) {
  make("whole.mkv", flash_and_beep(0) + "-c:a pcm_s16le");
  for (const std::string codec : {"pcm_s16le", "pcm_u8"}) {
    make("in.mkv", "-i whole.mkv -af \"aselect='not(between(t,0.2,0.7))'\" -c:a " + codec);
    export_to("out.mov");
    EXPECT_NEAR(slip("out.mov"), slip("whole.mkv"), 0.003) << codec;
    EXPECT_EQ(sound("out.mov")[24000], 0) << codec;
  }
}

TEST_F(Sound, OpusKeepsItsPlaceBesideThePicture) {
  const auto lead = [&](const std::string& name) { return first_time(name, "v") - first_time(name, "a"); };
  make("in.webm", "-f lavfi -i testsrc2=s=64x48:d=1" + kTone);
  export_to("out.mkv");
  EXPECT_NEAR(lead("out.mkv"), lead("in.webm"), 0.0015);
  make("in.mov", flash_and_beep(0) + "-c:a pcm_s16le");
  export_to("out.webm");
  EXPECT_NEAR(slip("out.webm"), slip("in.mov"), 0.0015);
}

TEST_F(Sound, AStartWithinAHeldFrameIsMentioned) {
  make("in.mkv",
       "-f lavfi -i testsrc2=s=64x48:d=4 -f lavfi -i sine=d=4 -vf \"select='not(between(t,1,2.99))'\" -fps_mode vfr");
  job.range.start = 1.5;
  export_to("out.mkv");
  EXPECT_THAT(warnings, HasSubstr("does not change from 00:01.5 to 00:03.0"));
  job.range.start = 0.5;
  export_to("out.mkv");
  EXPECT_EQ(warnings, "");
}

TEST_F(Sound, NoChannelIsLostWithoutAWord) {
  make("in.mov", kScene + "-f lavfi -i 'aevalsrc=0|0|sin(400*t):d=1:c=2.1' -c:a pcm_f64le");
  export_to("out.mkv");
  EXPECT_NEAR(std::ranges::max(sound("out.mkv")), 1, 0.05);
  make("in.mkv", kScene + "-f lavfi -i 'aevalsrc=0|0|0|0|0|0|0|0|0|0|0:d=1' -c:a pcm_s16le");
  EXPECT_EQ(export_to("out.mp4"), 25);
  EXPECT_EQ(warnings, "left out of the .mp4: audio track 1 (pcm_s16le)\n");
}

TEST_F(Sound, SoundIsCopiedBitForBit) {
  make("in.mp4", kScene + kTone);
  export_to("out.mp4");
  EXPECT_EQ(sound("out.mp4"), sound("in.mp4"));
  EXPECT_EQ(warnings, "");
}

TEST_F(Sound, PcmIsCutAtTheSample) {
  make("in.mov", kScene + kTone + "-c:a pcm_s16le");
  job.range = {.start = 0.2, .frames = 10};
  export_to("out.mov");
  const std::vector<float> whole = sound("in.mov");
  EXPECT_EQ(sound("out.mov"), std::vector(whole.begin() + 9600, whole.begin() + 28800));
}

TEST_F(Sound, SoundThatTheContainerRefusesIsConvertedWithANote) {
  make("in.wmv", kScene + kTone);
  for (const auto& [name, codec] : {std::pair("out.mp4", "aac"), {"out.webm", "opus"}, {"out.mkv", "flac"}}) {
    export_to(name);
    EXPECT_EQ(probe(name, "stream=codec_name", "a"), codec);
    EXPECT_THAT(warnings, HasSubstr("(wmav2) is converted"));
    EXPECT_NEAR(sound(name).size(), sound("in.wmv").size(), 2100) << name;
  }
}

}  // namespace
}  // namespace whet::test
