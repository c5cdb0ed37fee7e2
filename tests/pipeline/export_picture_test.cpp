#include <random>

#include "filters/chain_runner.h"
#include "pipeline/exporting.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

using ::testing::HasSubstr;

double mean_difference(const std::string& one, const std::string& other) {
  if (one.size() != other.size()) return 255;
  double sum = 0;
  for (std::size_t i = 0; i < one.size(); ++i) {
    sum += std::abs(static_cast<unsigned char>(one[i]) - static_cast<unsigned char>(other[i]));
  }
  return sum / static_cast<double>(one.size());
}

const std::string kAsShown = "-frames 1 -vf scale=16:12:flags=area+accurate_rnd+full_chroma_int,format=rgb24";

TEST_F(Exporting, WritesExactlyTheChainsFramesOnAnyThreadCount) {
  make("in.mp4");
  job.chain = parse_chain("um=gain=2,sobel=gain=0.2");
  job.encoding.codec = Codec::kFfv1;
  ChainRunner runner(job.chain);
  const auto before = read_all(job.input);
  for (const int threads : {1, 3}) {
    with_threads(threads, [&] { EXPECT_EQ(export_to("out.mkv"), 25); });
    const auto after = read_all(job.output);
    ASSERT_EQ(after.size(), 25);
    for (std::size_t i = 0; i < after.size(); ++i) {
      EXPECT_TRUE(planes_agree(after[i].planes[0], runner.run(before[i]).planes[0]));
      EXPECT_TRUE(planes_agree(after[i].planes[2], before[i].planes[2]));
    }
  }
}

TEST_F(Exporting, EveryCodecKeepsTheLookAndEveryFrame) {
  make("in.mp4", kScene + "-frames 6");
  for (const auto& [codec, name] : {std::pair(Codec::kH264, "a.MP4"),
                                    {Codec::kHevc, "b.mov"},
                                    {Codec::kAv1, "c.mkv"},
                                    {Codec::kVp9, "d.webm"},
                                    {Codec::kProres, "e.mov"},
                                    {Codec::kFfv1, "f.mov"}}) {
    job.encoding.codec = codec;
    export_to(name);
    EXPECT_EQ(probe(name, "stream=codec_name,nb_read_frames -count_frames"), fmt::format("{},6", name_of(codec)));
    EXPECT_LT(mean_difference(pixels(name, kAsShown), pixels("in.mp4", kAsShown)), 2) << name;
  }
}

TEST_F(Exporting, EveryFrameKeepsItsOwnTime) {
  make("in.mkv", kScene + "-vf 'settb=1/1000,setpts=N*40+mod(N*N*7\\,31)' -fps_mode vfr -enc_time_base 1/1000");
  for (const char* name : {"out.mp4", "out.mkv"}) {
    export_to(name);
    EXPECT_EQ(probe(name, "frame=pts_time"), probe("in.mkv", "frame=pts_time"));
  }
}

TEST_F(Exporting, WithoutADurationProgressCountsFrames) {
  make("in.webm", kScene + "-cpu-used 8 -live 1");
  std::vector<Progress> reports;
  job.progress = [&](const Progress& progress) { reports.push_back(progress); };
  EXPECT_EQ(export_to("out.mp4"), 25);
  ASSERT_EQ(reports.size(), 26);
  EXPECT_EQ(reports[24].frames, 25);
  EXPECT_FALSE(reports[24].fraction);
  EXPECT_TRUE(reports[25].finishing);
  EXPECT_EQ(probe("out.mp4", "format=duration"), "1.000000");
}

TEST_F(Exporting, HlgKeepsItsLevelsAndTags) {
  make("in.mkv",
       kScene + "-frames 2 -c:v ffv1 -vf format=yuv420p10le,setparams=color_trc=arib-std-b67:color_primaries=bt2020");
  job.encoding.codec = Codec::kFfv1;
  export_to("out.mkv");
  EXPECT_TRUE(pixels("out.mkv") == pixels("in.mkv"));
  EXPECT_EQ(probe("out.mkv", "stream=color_transfer,color_primaries"), "arib-std-b67,bt2020");
}

TEST_F(Exporting, LosslessIsBitExactInEveryLayout) {
  job.encoding.codec = Codec::kFfv1;
  for (const std::string format :
       {"yuv411p", "yuv422p10le", "yuva444p16le", "gray", "gray12le", "bgra", "rgb24", "gbrp10le", "rgb48le"}) {
    make("in.nut", fmt::format("{} -frames 2 -s 52x37 -c:v rawvideo -pix_fmt {}", kScene, format));
    export_to("out.mkv");
    EXPECT_TRUE(pixels("out.mkv", "-pix_fmt " + format) == pixels("in.nut")) << format;
  }
}

TEST_F(Exporting, ADeliveryCodecGetsAFormThatPlayersOpen) {
  for (const std::string format : {"gray", "rgb24", "yuv444p", "yuvj422p"}) {
    make("in.mkv", fmt::format("{} -vf gblur=sigma=12 -frames 1 -c:v {} -pix_fmt {}", kScene,
                               format == "yuvj422p" ? "mjpeg" : "ffv1", format));
    export_to("out.mp4");
    EXPECT_THAT(probe("out.mp4", "stream=pix_fmt"), ::testing::AnyOf("yuv420p", "yuvj420p"));
    EXPECT_LT(mean_difference(pixels("out.mp4", kAsShown), pixels("in.mkv", kAsShown)), 2.5) << format;
  }
}

TEST_F(Exporting, KeepsColourTagsAndPixelShape) {
  make("in.mp4",
       kScene + "-frames 2 -vf setsar=3/2,setparams=range=pc:colorspace=bt709:color_trc=bt709:color_primaries=bt470bg");
  const std::string entries = "stream=sample_aspect_ratio,color_range,color_space,color_transfer,color_primaries";
  for (const char* name : {"out.mp4", "out.mkv", "out.webm"}) {
    export_to(name);
    EXPECT_EQ(probe(name, entries), "3:2,pc,bt709,bt709,bt470bg") << name;
  }
}

TEST_F(Exporting, KeepsDepthAndHdrMetadata) {
  make("in.mp4", kScene +
                     "-frames 2 -vf format=yuv420p10le,setparams=color_trc=smpte2084:colorspace=bt2020nc -c:v libx265 "
                     "-x265-params "
                     "'log-level=none:max-cll=900,300:master-display=G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,"
                     "16450)L(10000000,50)'");
  export_to("out.mp4");
  EXPECT_EQ(probe("out.mp4", "stream=codec_name,pix_fmt,color_transfer"), "hevc,yuv420p10le,smpte2084");
  EXPECT_EQ(probe("out.mp4", "packet=dts_time"), "0.000000\n0.040000");
  const std::string metadata =
      "frame_side_data=red_x,green_y,max_luminance,max_content,max_average -read_intervals %+#1";
  EXPECT_THAT(probe("out.mp4", metadata), HasSubstr("34000/50000,34500/50000,10000000/10000"));
  EXPECT_THAT(probe("out.mp4", metadata), HasSubstr("900,300"));
  job.encoding.codec = Codec::kFfv1;
  export_to("out.mkv");
  EXPECT_THAT(probe("out.mkv", "stream_side_data=max_content"), HasSubstr("900"));
}

TEST_F(Exporting, KeepsAMasteringDisplayWhoseLuminanceIsUnknown) {
  make("in.mp4", kScene +
                     "-frames 2 -vf format=yuv420p10le -c:v libx265 -x265-params "
                     "'log-level=none:master-display=G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(0,0)'");
  export_to("out.mp4");
  EXPECT_THAT(probe("out.mp4", "frame_side_data=red_x,green_y -read_intervals %+#1"),
              HasSubstr("34000/50000,34500/50000"));
}

TEST_F(Exporting, AnOddSizeIsExactOrPaddedWithAWarning) {
  make("in.mkv", kScene + "-frames 2 -s 161x121 -c:v ffv1");
  export_to("out.webm");
  EXPECT_EQ(probe("out.webm", "stream=width,height") + warnings, "161,121");
  export_to("out.mp4");
  EXPECT_EQ(probe("out.mp4", "stream=width,height"), "162,122");
  EXPECT_THAT(warnings, HasSubstr("162x122"));
}

TEST_F(Exporting, WarnsWhereResizingMixesTheFields) {
  make("in.mkv", "-f lavfi -i testsrc2=s=64x48:r=25:d=0.08 -vf setfield=tff -c:v ffv1 -level 3");
  job.source.deinterlace = Deinterlace::kOff;
  job.chain = parse_chain("crop=y=8,scale=width=128:height=40");
  export_to("wider.y4m");
  EXPECT_EQ(warnings, "");
  job.chain = parse_chain("upscale");
  export_to("larger.y4m");
  EXPECT_THAT(warnings, HasSubstr("mixes the two fields"));
}

TEST_F(Exporting, IsFlaggedProgressiveUnlessTheFieldsAreLeft) {
  // The two fields differ in colour.
  make("in.mkv",
       "-f lavfi -i \"color=s=64x48:r=25:d=0.2,format=yuv422p,geq=128:'64+128*mod(Y,2)':128\" -vf setfield=bff -c:v "
       "ffv1 "
       "-level 3");
  export_to("out.mp4");
  EXPECT_EQ(probe("out.mp4", "stream=field_order"), "progressive");
  job.source.deinterlace = Deinterlace::kOff;
  for (const auto& [codec, name] : {std::pair<std::optional<Codec>, const char*>(Codec::kProres, "out.mov"),
                                    {Codec::kFfv1, "out.mkv"},
                                    {std::nullopt, "out.y4m"},
                                    {Codec::kH264, "out.mp4"}}) {
    job.encoding.codec = codec;
    export_to(name);
    EXPECT_EQ(probe(name, "frame=interlaced_frame,top_field_first -read_intervals %+#1") + warnings, "1,0") << name;
  }
  const Plane chroma = read_all(job.output, {.deinterlace = Deinterlace::kOff})[0].planes[1];
  EXPECT_NEAR(chroma.at(9, 10), 64, 4);
  EXPECT_NEAR(chroma.at(9, 11), 192, 4);
  job.encoding.codec = Codec::kVp9;
  export_to("out.webm");
  EXPECT_THAT(warnings, HasSubstr("combing"));
}

TEST_F(Exporting, ATurnedClipIsNeverTurnedTwice) {
  make("plain.mp4", kScene + "-frames 2");
  job.input = make_turned(folder, "in.mp4", "plain.mp4", {0, 1, -1, 0});
  export_to("out.mp4");
  EXPECT_EQ(probe("out.mp4", "stream=width,height:stream_side_data=rotation"), "120,160");
}

TEST_F(Exporting, AStillIsTheFirstFrameWithSquarePixels) {
  make("in.mp4", kScene + "-vf gblur=sigma=12,setsar=3/2");
  for (const char* name : {"out.png", "out.jpg"}) {
    EXPECT_EQ(export_to(name), 1);
    EXPECT_EQ(probe(name, "stream=width,height"), "240,120");
    EXPECT_LT(mean_difference(pixels(name, kAsShown), pixels("in.mp4", kAsShown)), 2) << name;
  }
}

TEST_F(Exporting, APngComesBackUnchanged) {
  for (const std::string format : {"rgba", "rgb48be", "rgba64be", "gray16be"}) {
    make("in.png",
         "-f lavfi -i testsrc2=s=64x48:alpha=99,format=rgba,scale=51:33,setsar=1 -frames 1 -pix_fmt " + format);
    export_to("out.png");
    EXPECT_TRUE(pixels("out.png") == pixels("in.png")) << format;
  }
}

TEST_F(Exporting, TrimmingIsFrameExact) {
  make("in.mp4", kScene + "-g 250");
  job.encoding.codec = Codec::kFfv1;
  job.range = {.start = 0.52, .end = 0.8};
  EXPECT_EQ(export_to("out.mkv"), 7);
  EXPECT_TRUE(pixels("out.mkv") == pixels("in.mp4", "-vf trim=start_frame=13:end_frame=20"));
  job.range = {.start = 5};
  EXPECT_THAT([&] { export_to("none.mkv"); }, fails_with("no frame in that range"));
}

TEST_F(Exporting, LabelsShowOnATransparentPicture) {
  make("in.png", "-f lavfi -i color=red@0:s=320x240,format=rgba -frames 1");
  job.view = View::kWipe;
  export_to("out.png");
  const Plane alpha = read_all(job.output)[0].alpha;
  EXPECT_EQ(alpha.at(10, 10), 255);
  EXPECT_EQ(alpha.at(160, 100), 255);
  EXPECT_EQ(alpha.at(10, 100), 0);
}

TEST_F(Exporting, AComparisonHoldsBothPicturesAndItsLabels) {
  make("in.y4m", kScene + "-frames 1 -s 321x240");
  job.chain = parse_chain("um=gain=3");
  const Frame before = read_all(job.input)[0];
  const Frame after = ChainRunner(job.chain).run(before);
  const auto exported = [&](View view) {
    job.view = view;
    export_to("out.y4m");
    return read_all(job.output)[0].planes[0];
  };
  const auto part = [](const Plane& plane, int x) { return plane.crop({x, 40, 150, 200}); };
  const Plane pair = exported(View::kSideBySide);
  EXPECT_EQ(pair.width(), 643);
  EXPECT_TRUE(planes_agree(part(pair, 171), part(before.planes[0], 171)));
  EXPECT_TRUE(planes_agree(part(pair, 322), part(after.planes[0], 0)));
  EXPECT_FALSE(planes_agree(pair.crop({322, 0, 80, 20}), after.planes[0].crop({0, 0, 80, 20}), 50));
  const Plane wipe = exported(View::kWipe);
  EXPECT_TRUE(planes_agree(part(wipe, 0), part(before.planes[0], 0)));
  EXPECT_TRUE(planes_agree(part(wipe, 171), part(after.planes[0], 171)));
  const Plane change = exported(View::kDifference);
  for (int x = 0; x < 321; ++x) {
    EXPECT_EQ(change.at(x, 99), std::clamp(128 + 4 * (after.planes[0].at(x, 99) - before.planes[0].at(x, 99)), 0, 255));
  }
}

TEST_F(Exporting, TheDefaultEncoderLeavesNoBandsInADarkSlope) {
  constexpr int kSide = 256;
  const auto slope = [](int y) { return 20 + y / 32.0; };
  std::mt19937 random(1);
  std::normal_distribution<double> grain(0, 0.5);
  std::string clip = fmt::format("YUV4MPEG2 W{0} H{0} F25:1 Ip C420\n", kSide);
  for (int frame = 0; frame < 12; ++frame) {
    clip += "FRAME\n";
    for (int i = 0; i < kSide * kSide; ++i) clip += static_cast<char>(std::lround(slope(i / kSide) + grain(random)));
    clip.append(kSide * kSide / 2, '\x80');
  }
  job.input = folder.write("in.y4m", clip);
  for (const Speed speed : {Speed::kFast, Speed::kBalanced, Speed::kBest}) {
    job.encoding.speed = speed;
    export_to("out.mp4");
    const Picture last(read_all(job.output).back().planes[0]);
    double error = 0;
    for (int y = 0; y < kSide; ++y) {
      double sum = 0;
      for (int x = 0; x < kSide; ++x) sum += last(x, y);
      error += std::abs(sum / kSide - slope(y)) / kSide;
    }
    // Flat bands are a quarter of a level off.
    EXPECT_LT(error, 0.12) << static_cast<int>(speed);
  }
}

}  // namespace
}  // namespace whet::test
