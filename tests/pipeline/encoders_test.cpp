// No test has a device, so x264 stands in for one: under a row that calls it hardware, and sometimes set to go wrong.
#include "media/output/encoders.h"

#include "media/output/audio_layout.h"
#include "media/output/converter.h"
#include "media/output/encoder_settings.h"
#include "media/output/encoder_tuning.h"
#include "media/writer.h"
#include "pipeline/exporting.h"
#include "support/frames.h"

namespace whet::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

using Tune = decltype(EncoderSpec::tune);

class Encoders : public Exporting {
 protected:
  // x264 writes its settings into the stream, so one that nothing else sets tells which row was used.
  static void mark(const EncoderUse& /*use*/, const AVFrame& /*first*/, ff::Dictionary& options) {
    options.set("g", 77);
  }
  bool used_the_stand_in() const { return folder.read("out.mp4").find("keyint=77") != std::string::npos; }

  static EncoderSpec stand_in(std::string_view interface, Tune tune) {
    EncoderSpec row = general_encoder(Codec::kH264);
    row.hardware = interface;
    row.formats = {AV_PIX_FMT_NV12, AV_PIX_FMT_NV12};
    row.marks_fields = false;
    row.tune = tune;
    return row;
  }

  void write_with(const std::vector<EncoderSpec>& rows, Encoding encoding = {.encoder = EncoderKind::kHardware}) {
    warnings.clear();
    encoding.speed = Speed::kFast;
    Writer writer({.output = folder / "out.mp4",
                   .existing = Existing::kReplace,
                   .encoding = encoding,
                   .frame_rate = {25},
                   .encoders = &rows,
                   .warn = job.source.warn});
    for (const Frame& frame : read_all(job.input, {.deinterlace = Deinterlace::kOff})) writer.write(frame);
    writer.finish({});
    EXPECT_EQ(probe("out.mp4", "stream=nb_frames"), "25");
  }
};

TEST_F(Encoders, HardwareThatPassesItsTrialIsUsedOnlyWhenAskedFor) {
  make("in.y4m");
  write_with({stand_in("Sound", mark)}, {.crf = 0, .encoder = EncoderKind::kHardware});
  EXPECT_TRUE(used_the_stand_in());
  EXPECT_EQ(warnings, "");
  EXPECT_TRUE(pixels("out.mp4") == pixels("in.y4m"));
  write_with({stand_in("Sound", mark)}, {});
  EXPECT_FALSE(used_the_stand_in());
}

TEST_F(Encoders, HardwareThatGoesWrongGivesWayToTheNextOrToSoftware) {
  make("in.y4m");
  EncoderSpec absent = stand_in("Absent", mark);
  absent.name = "no_such_encoder";
  const EncoderSpec refusing = stand_in(
      "Refusing", [](const EncoderUse&, const AVFrame&, ff::Dictionary& options) { options.set("preset", "none"); });
  const EncoderSpec smearing = stand_in("Smearing", [](const EncoderUse&, const AVFrame&, ff::Dictionary& options) {
    options.set("x264-params", "qp=69");
  });
  const EncoderSpec cropping = stand_in("Cropping", [](const EncoderUse&, const AVFrame&, ff::Dictionary& options) {
    options.set("x264-params", "crop-rect=0,0,0,8");
  });
  write_with({absent, refusing, smearing, cropping});
  EXPECT_THAT(warnings, AllOf(HasSubstr("in software"), HasSubstr("Absent is not in this FFmpeg"),
                              HasSubstr("Refusing has no device"), HasSubstr("Smearing gave a wrong picture"),
                              HasSubstr("Cropping gave a wrong picture")));
  write_with({smearing, stand_in("Sound", mark)});
  EXPECT_TRUE(used_the_stand_in());
  EXPECT_EQ(warnings, "");
}

TEST_F(Encoders, HardwareIsNoReasonToLoseTheFields) {
  make("in.y4m", kScene + "-vf setfield=tff");
  write_with({stand_in("Sound", mark)});
  EXPECT_FALSE(used_the_stand_in());
  EXPECT_THAT(warnings, HasSubstr("would lose the interlaced fields"));
}

// It needs no device, so it holds the real rows to this FFmpeg as far as anything can.
TEST(EncoderTable, EveryRowSetsOnlyOptionsThatItsEncoderTakes) {
  const Frame frame = painted_frame(Channels::kYuv, {64, 64, 10}, [](int, int, int) { return 100; });
  for (const EncoderSpec& row : encoders()) {
    const AVCodec* codec = row.name != nullptr ? avcodec_find_encoder_by_name(row.name) : nullptr;
    if (codec == nullptr) continue;
    for (const Speed speed : {Speed::kFast, Speed::kBalanced, Speed::kBest}) {
      for (const bool recording : {false, true}) {
        const EncoderUse use{.encoding = {.codec = row.codec, .speed = speed},
                             .recording = recording,
                             .crf = 20,
                             .most_bits = 1e6,
                             .burst = 1e6};
        if (row.suits != nullptr && !row.suits(frame, use)) continue;
        const ff::FramePtr picture =
            Converter(frame, row, container_for("a.mkv"), [](const Message&) {}, {}).convert(frame);
        ff::Dictionary options = encoder_options(row, use, *picture);
        EXPECT_EQ(av_opt_set_dict2(new_encoder(codec, *picture).get(), options.address(), AV_OPT_SEARCH_CHILDREN), 0)
            << row.name;
        av_dict_set(options.address(), "a53cc", nullptr, 0);  // which turns off what older ones lack
        EXPECT_EQ(av_dict_count(options.get()), 0) << row.name;
      }
    }
  }
}

TEST(EncoderTable, DeepPicturesReachHardwareAsP010) {
  const Frame frame =
      painted_frame(Channels::kYuv, {16, 16, 10}, [](int plane, int, int) { return 50.25 * (plane + 1); });
  const EncoderSpec& row = *std::ranges::find_if(
      encoders(), [](const EncoderSpec& one) { return one.codec == Codec::kHevc && !one.hardware.empty(); });
  const ff::FramePtr picture = Converter(frame, row, container_for("a.mp4"), [](const Message&) {}, {}).convert(frame);
  ASSERT_EQ(picture->format, AV_PIX_FMT_P010);
  const auto* luma = reinterpret_cast<const std::uint16_t*>(picture->data[0]);
  const auto* chroma = reinterpret_cast<const std::uint16_t*>(picture->data[1]);
  EXPECT_EQ(std::tuple(luma[0], chroma[0], chroma[1]), std::tuple(201 << 6, 402 << 6, 603 << 6));
}

TEST(EncoderTable, SvtAv1GetsThreadsOrALevelByItsVersion) {
  EXPECT_EQ(svt_av1_parallelism("v1.4.1", 16), 16);
  EXPECT_EQ(svt_av1_parallelism("v2.3.0", 16), 5);
  EXPECT_EQ(svt_av1_parallelism("v3.0.2-dirty", 1), 1);
  EXPECT_EQ(svt_av1_parallelism("", 64), 6);
}

TEST_F(Encoders, FullHdStaysAtALevelThatTelevisionsPlay) {
  make("in.y4m", "-f lavfi -i color=s=1920x1080:r=30 -frames 1");
  job.encoding.speed = Speed::kBest;
  export_to("out.mp4");
  EXPECT_EQ(probe("out.mp4", "stream=level"), "40");
}

TEST_F(Encoders, HevcTakesThinStrips) {
  job.encoding.codec = Codec::kHevc;
  for (const std::string size : {"16384x16", "32x200"}) {
    make("in.y4m", "-f lavfi -i testsrc2=s=" + size + " -frames 3");
    export_to("out.mkv");
    EXPECT_EQ(read_all(job.output).size(), 3) << size;
  }
}

TEST_F(Encoders, ThreeChannelsAtTheBackStayApartInAac) {
  constexpr std::size_t kChannels = 8;
  make("in.mov", kScene +
                     "-f lavfi -i 'aevalsrc=0|0|0|0|0.4*sin(2000*t)|0.2*sin(2000*t)|0.1*sin(2000*t):c=6.1(back):d=1' "
                     "-c:a pcm_s16le");
  export_to("out.mp4");
  const std::string samples = ffmpeg(folder, "-i out.mp4 -ss 0.3 -t 0.3 -f s8 -");
  std::array<int, kChannels> peaks{};
  for (std::size_t i = 0; i < samples.size(); ++i) {
    peaks[i % kChannels] = std::max(peaks[i % kChannels], static_cast<int>(static_cast<std::int8_t>(samples[i])));
  }
  // The centre is shared by the back pair, and the old pair has become the sides.
  constexpr std::array<int, kChannels> kExpected{0, 0, 0, 0, 9, 9, 51, 25};
  for (std::size_t channel = 0; channel < kChannels; ++channel)
    EXPECT_NEAR(peaks[channel], kExpected[channel], 3) << channel;
}

TEST(AudioLayout, IsTheSmallestStandardOneThatLosesNoChannel) {
  const auto for_aac = [](const char* name) {
    AVChannelLayout layout{};
    EXPECT_EQ(av_channel_layout_from_string(&layout, name), 0) << name;
    return standard_layout(layout, AV_CODEC_ID_AAC);
  };
  EXPECT_EQ(for_aac("FL"), AV_CH_LAYOUT_MONO);
  EXPECT_EQ(for_aac("2.1"), AV_CH_LAYOUT_5POINT1_BACK);
  EXPECT_EQ(for_aac("quad"), AV_CH_LAYOUT_5POINT0_BACK);
  EXPECT_EQ(for_aac("5.1(side)"), AV_CH_LAYOUT_5POINT1_BACK);
  EXPECT_EQ(for_aac("6.1"), AV_CH_LAYOUT_7POINT1);
}

}  // namespace
}  // namespace whet::test
