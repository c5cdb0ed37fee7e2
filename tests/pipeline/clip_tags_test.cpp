#include "media/tags/quicktime_tags.h"
#include "pipeline/exporting.h"

namespace whet::test {
namespace {

using namespace std::string_literals;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class TagsOfClips : public Exporting {
 protected:
  // FFmpeg ends an MP4 with its `moov`, and that with its `udta`, so both only need to grow.
  void make_with_user_data(const std::string& boxes, const std::string& after = "") {
    make("in.mp4", kScene + kTone);
    std::string file = folder.read("in.mp4");
    for (const char* type : {"udta", "moov"}) {
      const std::size_t at = file.rfind(type) - 4;
      file.replace(at, 4, whole_box(type, file.substr(at + 8) + boxes), 0, 4);
    }
    folder.write("in.mp4", file + boxes + after);
  }

  std::string tags(std::string_view name) { return probe(name, "format_tags:stream_tags", ""); }

  const std::string place = whole_box("\xa9xyz", "\0\x12\x15\xc7+12.3456+065.4321/"s);
  const std::string xmp =
      whole_box("uuid", std::string(kXmpUuid) +
                            "<x><exif:GPSLatitude>12.3456</exif:GPSLatitude><xmpDM:markers>m</xmpDM:markers></x>");
};

TEST_F(TagsOfClips, BoxesThatFfmpegDoesNotWriteStayAsTheyWere) {
  const std::string makers = whole_box("ACME", "lens 7");
  make_with_user_data(place + makers, xmp);
  job.encoding.crf = 0;
  export_to("out.mp4");
  const std::string file = folder.read("out.mp4");
  EXPECT_THAT(file.substr(0, file.find("mdat")), AllOf(HasSubstr(place), HasSubstr(makers), HasSubstr(xmp)));
  EXPECT_EQ(warnings, "");
  EXPECT_TRUE(pixels("out.mp4") == pixels("in.mp4"));
}

TEST_F(TagsOfClips, WhatIsLeftOutIsNamed) {
  make_with_user_data(place + whole_box("ACME", "lens 7"), xmp);
  export_to("out.mkv");
  EXPECT_THAT(warnings, AllOf(HasSubstr("ACME"), HasSubstr("XMP"), Not(HasSubstr("xyz"))));
  EXPECT_THAT(tags("out.mkv"), HasSubstr("+12.3456"));
  job.range.start = 0.5;
  export_to("out.mp4");
  EXPECT_THAT(warnings, AllOf(HasSubstr("ACME"), HasSubstr("XMP's markers")));
  EXPECT_THAT(folder.read("out.mp4"), HasSubstr("</exif:GPSLatitude></x>"));
}

TEST_F(TagsOfClips, ATagWithNoBoxOfItsOwnGetsAKey) {
  make("in.mkv", kScene + "-metadata title=Kites -metadata wind=westerly");
  export_to("out.mp4");
  EXPECT_THAT(tags("out.mp4"), AllOf(HasSubstr("Kites"), HasSubstr("westerly")));
  EXPECT_EQ(warnings, "");
}

TEST_F(TagsOfClips, ThePlaceCanBeLeftOutWhereverItIs) {
  job.delivery.keeps_location = false;
  const auto expect_no_place = [&] {
    for (const char* name : {"out.mp4", "out.mov", "out.mkv"}) {
      export_to(name);
      EXPECT_EQ(folder.read(name).find("12.34"), std::string::npos) << job.input << ' ' << name;
      EXPECT_THAT(tags(name), Not(HasSubstr("12.34"))) << job.input << ' ' << name;
    }
  };
  make_with_user_data(place + whole_box("ACME", "at 12.3456"), xmp);
  expect_no_place();
  EXPECT_EQ(warnings, "");
  make("apple.mov", kScene +
                        "-movflags use_metadata_tags -metadata com.apple.quicktime.location.ISO6709=+12.3456+065.4321/ "
                        "-metadata com.apple.quicktime.make=Apple");
  expect_no_place();
  EXPECT_THAT(tags("out.mkv"), HasSubstr("Apple"));
  folder.write("flight.srt", "1\n00:00:00,000 --> 00:00:00,500\n[iso: 100] [latitude: 12.3456] [longitude: 65.4321]\n");
  make("drone.mp4", kScene + "-i flight.srt -c:s mov_text -metadata location=+12.3456+065.4321/");
  expect_no_place();
}

TEST_F(TagsOfClips, TheAmbientLightStaysWithAnHdrPicture) {
  const std::string light = "\0\x2f\xe9\xa0\x3d\x13\x40\x42"s;
  make("plain.hevc",
       kScene + "-frames 2 -pix_fmt yuv420p10le -color_trc arib-std-b67 -x265-params log-level=none:info=0");
  std::string stream = folder.read("plain.hevc");
  stream.insert(stream.find("\0\0\1\x28"s), "\0\0\1\x4e\1\x94\x08"s + light + '\x80');
  job.input = folder.write("in.hevc", stream);
  export_to("out.mp4");
  EXPECT_THAT(folder.read("out.mp4"), AllOf(HasSubstr(whole_box("amve", light)), HasSubstr("\x94\x08" + light)));
  job.input = folder / "out.mp4";
  export_to("out.webm");
  EXPECT_THAT(warnings, HasSubstr("ambient viewing environment"));
  job.delivery.sdr = true;
  export_to("sdr.mp4");
  EXPECT_EQ(folder.read("sdr.mp4").find(light), std::string::npos);
}

TEST_F(TagsOfClips, APartOfATapeGetsTheDateInsideItsOwnFrames) {
  const auto recorded = [&](const std::string& options) {
    make("tape.dv", "-f lavfi -i color=s=720x576:r=25:d=0.08 -pix_fmt yuv420p " + options);
    return folder.read("tape.dv");
  };
  folder.write("both.dv", recorded("-metadata creation_time=1999-12-31T23:00:00Z") +
                              recorded("-metadata creation_time=2004-07-15T14:30:00Z"));
  make("in.avi", "-i both.dv -c copy -map_metadata -1");
  export_to("out.mp4");
  EXPECT_THAT(tags("out.mp4"), HasSubstr("1999-12-31T23:00:00"));
  job.range.start = 0.08;
  export_to("out.mkv");
  EXPECT_THAT(tags("out.mkv"), HasSubstr("2004-07-15T14:30:00"));
  job.range = {};
  recorded("");
  export_to("out.mp4");
  EXPECT_EQ(probe("out.mp4", "format_tags=creation_time", ""), "");
}

TEST_F(TagsOfClips, AvchdsDateAndCameraReachTheResult) {
  make("plain.264", kScene + "-frames 2 -bf 0");
  const std::string message =
      "\x17\xee\x8c\x60\xf8\x4d\x11\xd9\x8c\xd6\x08\0\x20\x0c\x9a\x66MDPM\5"
      "\x18\x04\x20\x11\x06\x19\x25\x18\x45\x09\xe0\x01\x08\xff\xff\xe4HDR-\xe5XR1\0"s;
  std::string stream = folder.read("plain.264");
  stream.insert(stream.find("\0\0\1\x65"s), "\0\0\1\6\5"s + static_cast<char>(message.size()) + message + '\x80');
  folder.write("stamped.264", stream);
  make("in.mp4", "-i stamped.264 -c copy");
  export_to("out.mp4");
  EXPECT_THAT(tags("out.mp4"), AllOf(HasSubstr("2011-06-25T16:45:09"), HasSubstr("Sony"), HasSubstr("HDR-XR1")));
}

}  // namespace
}  // namespace whet::test
