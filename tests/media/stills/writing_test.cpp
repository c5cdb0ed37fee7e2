#include <exiv2/image.hpp>

#include "media/stills/stills.h"
#include "media/stills/tags.h"

namespace whet::test {
namespace {

using WritingStills = Stills;

TEST_F(WritingStills, TiffIsExactInEveryForm) {
  for (const std::string format : {"gray", "gray16be", "rgb24", "rgb48be", "rgba", "rgba64be"}) {
    make_photo("in.png", fmt::format("-vf \"{},scale=131:77,setsar=1\" -pix_fmt {}", kFadingAlpha, format));
    export_to("out.TIFF");
    EXPECT_EQ(probe("out.TIFF", "stream=codec_name"), "tiff");
    EXPECT_TRUE(pixels("out.TIFF", "-pix_fmt " + format) == pixels("in.png")) << format;
    EXPECT_EQ(warnings, "");
  }
}

TEST_F(WritingStills, WebpIsLosslessUnlessTheInputOrTheUserSaysOtherwise) {
  make_photo("in.png", fmt::format("-vf \"{}\"", kFadingAlpha));
  export_to("exact.webp");
  EXPECT_TRUE(pixels("exact.webp", "-pix_fmt rgba") == pixels("in.png"));
  job.encoding.crf = 20;
  export_to("small.webp");
  EXPECT_GT(likeness("small.webp", "in.png"), 34);
  EXPECT_LT(folder.read("small.webp").size(), folder.read("exact.webp").size());
  job.encoding.crf.reset();
  make_photo("in.jpg", "-q:v 2");
  export_to("lossy.webp");
  EXPECT_THAT(folder.read("lossy.webp"), HasSubstr("VP8 "));
  EXPECT_GT(likeness("lossy.webp", "in.jpg"), 34);
}

TEST_F(WritingStills, WhatWebpCannotHoldIsNamed) {
  make_photo("deep.png", "-pix_fmt rgb48be");
  export_to("deep.webp");
  EXPECT_THAT(warnings, HasSubstr("8 bits, down from 16"));
  make_photo("wide.png", "-vf scale=16384:2,setsar=1");
  EXPECT_THAT([&] { export_to("wide.webp"); }, fails_with("16383", ".tif"));
  EXPECT_FALSE(std::filesystem::exists(job.output));
}

TEST_F(WritingStills, TagsSurviveAJourneyThroughEveryFormat) {
  make_photo("in.jpg");
  {
    const auto image = Exiv2::ImageFactory::open(job.input);
    image->exifData()["Exif.Photo.DateTimeOriginal"] = "2020:02:29 12:00:00";
    image->exifData()["Exif.GPSInfo.GPSLatitudeRef"] = "S";
    image->iptcData()["Iptc.Application2.City"] = "Hobart";
    image->xmpData()["Xmp.xmp.Rating"] = "4";
    image->writeMetadata();
  }
  for (const char* name : {"a.tif", "b.png", "c.webp", "d.tif", "e.jpg"}) {
    export_to(name);
    EXPECT_EQ(warnings, "") << name;
    auto tags = tags_of(job.output);
    EXPECT_EQ(tags["Exif.Photo.DateTimeOriginal"], "2020:02:29 12:00:00") << name;
    EXPECT_EQ(tags["Exif.GPSInfo.GPSLatitudeRef"], "S") << name;
    EXPECT_EQ(tags["Iptc.Application2.City"] + tags["Xmp.photoshop.City"], "Hobart") << name;
    EXPECT_EQ(tags["Xmp.xmp.Rating"], "4") << name;
    EXPECT_GT(likeness(name, "in.jpg"), 34) << name;
    job.input = job.output;
  }
}

TEST_F(WritingStills, PrintResolutionGoesThroughTiff) {
  make_photo("in.png", "-dpi 300");
  export_to("out.tif");
  EXPECT_EQ(tags_of(job.output)["Exif.Image.XResolution"], "300/1");
  job.input = job.output;
  export_to("out.png");
  EXPECT_THAT(folder.read("out.png"), HasSubstr("pHYs" + big_endian_bytes(11811) + big_endian_bytes(11811) + '\1'));
}

TEST_F(WritingStills, WideColoursGetAProfile) {
  make_photo("in.mkv", "-c:v ffv1 -vf setparams=color_primaries=smpte432:color_trc=iec61966-2-1");
  export_to("out.webp");
  const std::string file = folder.read("out.webp");
  const std::string from_profile = file.substr(file.find("ICCP") + 8);
  const std::unique_ptr<void, cmsBool (*)(void*)> profile(
      cmsOpenProfileFromMem(from_profile.data(), from_profile.size()), cmsCloseProfile);
  ASSERT_NE(profile, nullptr);
  // Display P3's red, adapted to D50. That of sRGB has 0.436.
  EXPECT_NEAR(static_cast<const cmsCIEXYZ*>(cmsReadTag(profile.get(), cmsSigRedColorantTag))->X, 0.515, 0.002);
}

TEST_F(WritingStills, TheSameInputGivesTheSameBytes) {
  make_photo("in.mkv", "-c:v ffv1 -vf setparams=color_primaries=bt2020:color_trc=bt709");
  export_to("out.tif");
  const std::string file = folder.read("out.tif");
  constexpr std::size_t kDateToSignature = 12;
  EXPECT_EQ(file.substr(file.find("acsp") - kDateToSignature, 2), big_endian_bytes(2000, 2));
  export_to("again.tif");
  EXPECT_TRUE(folder.read("again.tif") == file);
}

}  // namespace
}  // namespace whet::test
