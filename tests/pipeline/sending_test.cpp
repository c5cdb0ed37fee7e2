#include <filesystem>

#include "media/stills/tags.h"
#include "pipeline/exporting.h"

namespace whet::test {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class Sending : public Exporting {
 protected:
  void ask_to_send() {
    job.encoding.for_sending = true;
    job.delivery = kForSending;
  }

  void make_hdr() {
    make("in.mkv",
         kScene +
             "-frames 3 -pix_fmt yuv420p10le -color_trc smpte2084 -color_primaries bt2020 -colorspace bt2020nc -c:v "
             "libx265 "
             "-x265-params 'log-level=none:master-display=G(1,2)B(3,4)R(5,6)WP(7,8)L(9000,1):max-cll=900,90'");
  }

  double bytes(std::string_view name) { return static_cast<double>(fs::file_size(folder / name)); }

  const std::string grainy = " -f lavfi -i testsrc2=s=320x240:r=25:d=3,noise=alls=20:allf=t ";
};

TEST_F(Sending, HdrBecomesBt709WithoutItsMetadata) {
  make_hdr();
  job.delivery.sdr = true;
  export_to("out.mp4");
  EXPECT_EQ(probe("out.mp4", "stream=codec_name,pix_fmt,color_space,color_transfer,color_primaries") + warnings,
            "h264,yuv420p,bt709,bt709,bt709");
  job.encoding.codec = Codec::kHevc;
  export_to("out.mkv");
  EXPECT_EQ(probe("out.mkv", "stream=pix_fmt,color_transfer"), "yuv420p10le,bt709");
  EXPECT_THAT(probe("out.mkv", "frame_side_data=side_data_type:stream_side_data=side_data_type"),
              AllOf(Not(HasSubstr("Mastering")), Not(HasSubstr("light"))));
  job.encoding.codec.reset();
  export_to("out.png");
  EXPECT_THAT(folder.read("out.png") + warnings,
              AllOf(Not(HasSubstr("gAMA")), Not(HasSubstr("cICP")), Not(HasSubstr("is HDR"))));
}

TEST_F(Sending, LightMendsHdrThatBecomesSdr) {
  make_hdr();
  job.delivery.sdr = true;
  export_to("plain.y4m");
  job.chain = parse_chain("light=exposure=-1");
  export_to("darker.y4m");
  EXPECT_THAT(warnings, Not(HasSubstr("HDR")));
  EXPECT_FALSE(pixels("darker.y4m") == pixels("plain.y4m"));
}

TEST_F(Sending, SdrLeavesAnOrdinaryClipAlone) {
  make("in.y4m");
  job.delivery.sdr = true;
  export_to("out.y4m");
  EXPECT_TRUE(pixels("out.y4m") == pixels("in.y4m"));
}

TEST_F(Sending, HdrIntoEightBitsIsWarnedOf) {
  make_hdr();
  std::vector<Remedy> remedies;
  job.source.warn = [&](const Message& warning) { remedies.push_back(warning.remedy); };
  export_to("out.jpg");
  job.encoding.codec = Codec::kH264;
  export_to("out.mp4");
  EXPECT_THAT(remedies, ::testing::ElementsAre(Remedy::kSdr, Remedy::kSdr));
}

TEST_F(Sending, AClipPlaysAnywhereAndIsNoLargerThanItsInput) {
  make("in.mkv",
       grainy + "-f lavfi -i sine=d=3:r=48000 -ac 6 -c:a ac3 -b:a 128k -pix_fmt yuv444p10le -crf 30 -preset ultrafast");
  job.chain = parse_chain("um=gain=2");
  ask_to_send();
  export_to("out.mp4");
  EXPECT_EQ(probe("out.mp4", "stream=codec_name,pix_fmt,channels", "") + warnings, "h264,yuv420p\naac,2");
  EXPECT_LT(bytes("out.mp4"), 1.1 * bytes("in.mkv"));
  job.encoding.crf = 10;
  export_to("out.mp4");
  EXPECT_GT(bytes("out.mp4"), 2 * bytes("in.mkv"));
}

TEST_F(Sending, SmallStereoAacIsCopied) {
  make("in.mp4", kScene + kTone + "-ac 2 -b:a 96k");
  ask_to_send();
  export_to("out.mp4");
  EXPECT_EQ(ffmpeg(folder, "-i out.mp4 -map a -c copy -f md5 -"), ffmpeg(folder, "-i in.mp4 -map a -c copy -f md5 -"));
}

TEST_F(Sending, TheBoxHoldsTheWholeViewAndMaySpareStills) {
  make("in.y4m", kScene + "-frames 2");
  const auto size_of = [&](const char* name) {
    export_to(name);
    return probe(name, "stream=width,height");
  };
  job.delivery.clip_fit = TargetSize{.width = 80, .height = 80};
  EXPECT_EQ(size_of("out.mp4"), "80,60");
  EXPECT_EQ(size_of("out.png"), "160,120");
  job.delivery.fit = TargetSize{.width = 240, .height = 240};
  EXPECT_EQ(size_of("out.mp4"), "160,120");
  job.view = View::kSideBySide;
  EXPECT_EQ(size_of("out.png"), "240,90");
}

TEST_F(Sending, APhotographKeepsItsDateAndLosesItsPlace) {
  make("in.jpg", kScene + "-frames 1");
  const auto image = Exiv2::ImageFactory::open(job.input);
  image->exifData()["Exif.Photo.DateTimeOriginal"] = "2020:01:02 03:04:05";
  image->exifData()["Exif.GPSInfo.GPSMapDatum"] = "Secretville";
  image->exifData()["Exif.Image.Make"] = "Canon";
  image->exifData()["Exif.Canon.OwnerName"] = "Secretville";
  image->iptcData()["Iptc.Application2.City"] = "Secretville";
  image->xmpData()["Xmp.exif.GPSAreaInformation"] = "Secretville";
  image->xmpData()["Xmp.photoshop.City"] = "Secretville";
  image->writeMetadata();
  export_to("kept.jpg");
  EXPECT_EQ(tags_of(job.output)["Exif.GPSInfo.GPSMapDatum"], "Secretville");
  ask_to_send();
  for (const char* name : {"out.jpg", "out.png", "out.webp", "out.tif"}) {
    export_to(name);
    std::map<std::string, std::string> tags = tags_of(job.output);
    for (const auto& [key, value] : tags)
      EXPECT_THAT(key + value, AllOf(Not(HasSubstr("GPS")), Not(HasSubstr("Secret")))) << name;
    EXPECT_EQ(tags["Exif.Photo.DateTimeOriginal"], "2020:01:02 03:04:05") << name;
  }
}

TEST_F(Sending, APhotographIsNoLargerThanItsInputUnlessAQualityIsGiven) {
  make("in.jpg", grainy + "-frames 1 -q:v 4");
  job.chain = parse_chain("um");
  ask_to_send();
  export_to("out.jpg");
  EXPECT_THAT(bytes("out.jpg") / bytes("in.jpg"), AllOf(::testing::Gt(0.9), ::testing::Le(1)));
  job.encoding.quality = 95;
  export_to("out.jpg");
  EXPECT_GT(bytes("out.jpg"), 1.5 * bytes("in.jpg"));
}

TEST_F(Sending, AQualityOrdersTheSizesAndOneThatDoesNothingIsWarnedOf) {
  make("in.png", grainy + "-frames 1");
  for (const char* name : {"out.jpg", "out.webp"}) {
    double last = 0;
    for (const int quality : {1, 40, 89, 100}) {
      job.encoding.quality = quality;
      export_to(name);
      EXPECT_GT(bytes(name), last) << name << quality;
      last = bytes(name);
    }
  }
  export_to("out.mp4");
  EXPECT_THAT(warnings, HasSubstr("takes a rate factor"));
  job.encoding = {.crf = 20};
  export_to("out.jpg");
  EXPECT_THAT(warnings, HasSubstr("takes a quality"));
}

TEST_F(Sending, TransparencyIsLaidOverWhite) {
  make("in.png", "-f lavfi -i color=black@0.5:s=16x16,format=rgba -frames 1");
  export_to("out.jpg");
  EXPECT_NEAR(read_all(job.output).at(0).planes[0].at(8, 8), 128, 1);
  EXPECT_THAT(warnings, HasSubstr("over white"));
}

TEST_F(Sending, TheFilesDateCanBeKept) {
  make("in.mp4");
  fs::last_write_time(job.input, fs::last_write_time(job.input) - std::chrono::hours(1000));
  job.delivery.keeps_date = true;
  job.delivery.most_bytes = 12'000;
  for (const char* name : {"out.mp4", "out.jpg"}) {
    export_to(name);
    EXPECT_TRUE(fs::last_write_time(job.output) == fs::last_write_time(job.input)) << name;
  }
  job.input = "demo";
  job.delivery.most_bytes.reset();
  export_to("demo.jpg");
  EXPECT_THAT(warnings, HasSubstr("no date to keep"));
}

}  // namespace
}  // namespace whet::test
