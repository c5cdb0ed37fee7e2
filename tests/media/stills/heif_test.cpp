#include <exiv2/exif.hpp>

#include "media/stills/phone_heic.h"
#include "media/stills/stills.h"
#include "media/stills/tags.h"

namespace whet::test {
namespace {

class Heic : public Stills {
 protected:
  Heic() { make_photo("in.png"); }

  void make_like_a_phone(const PhoneHeic& form) {
    job.input = folder.write("in.heic", phone_heic(folder, "in.png", form));
  }
};

TEST_F(Heic, TilesMakeTheWholePicture) {
  make_like_a_phone({.width = 250, .height = 120});
  export_to("out.png");
  EXPECT_GT(likeness("out.png", "in.png", "crop=250:120:0:0"), 36);
  EXPECT_EQ(warnings, "");
}

TEST_F(Heic, EveryFormOfTileKeepsItsColoursAndItsTurn) {
  const auto forms = std::to_array<std::pair<PhoneHeic, const char*>>(
      {{{.range = "tv", .matrix = "bt709"}, "null"},
       {{.quarter_turns = 1, .mirrored = true}, "transpose=cclock,hflip"},
       {{.width = 255, .height = 127, .quarter_turns = 3}, "crop=255:127:0:0,transpose=clock"},
       {{.width = 250, .pixel_format = "yuv422p10", .matrix = "bt709", .quarter_turns = 1},
        "crop=250:128:0:0,transpose=cclock"},
       {{.pixel_format = "yuv420p10", .range = "tv", .quarter_turns = 2}, "hflip,vflip"}});
  for (const auto& [form, filters] : forms) {
    make_like_a_phone(form);
    export_to("out.png");
    EXPECT_GT(likeness("out.png", "in.png", filters), 34) << filters;
  }
}

TEST_F(Heic, IsTurnedOnceAndKeepsItsProfileAndTags) {
  Exiv2::ExifData tags;
  tags["Exif.Image.Make"] = "Phone";
  tags["Exif.Image.Orientation"] = std::uint16_t{6};
  Exiv2::Blob exif;
  Exiv2::ExifParser::encode(exif, Exiv2::bigEndian, tags);
  const std::string profile = profile_bytes();
  make_like_a_phone({.quarter_turns = 3, .profile = profile, .exif = {exif.begin(), exif.end()}});
  for (const char* name : {"out.jpg", "out.webp", "out.tif"}) {
    export_to(name);
    EXPECT_GT(likeness(name, "in.png", "transpose=clock"), 34) << name;
    EXPECT_THAT(folder.read(name), HasSubstr(profile)) << name;
    EXPECT_EQ(tags_of(job.output)["Exif.Image.Make"], "Phone") << name;
    EXPECT_FALSE(tags_of(job.output).contains("Exif.Image.Orientation")) << name;
  }
}

TEST_F(Heic, GainAndDepthMapsAreDroppedByName) {
  for (const auto& [type, name] : {std::pair("urn:com:apple:photo:2020:aux:hdrgainmap", "HDR gain map"),
                                   std::pair("urn:mpeg:hevc:2015:auxid:2", "depth map")}) {
    make_like_a_phone({.auxiliary = type});
    export_to("out.png");
    EXPECT_THAT(warnings, HasSubstr(name + " is left out"s));
    EXPECT_GT(likeness("out.png", "in.png"), 36);
  }
}

TEST_F(Heic, TagsMayReferToSeveralPictures) {
  Exiv2::ExifData tags;
  tags["Exif.Image.Make"] = "Phone";
  Exiv2::Blob exif;
  Exiv2::ExifParser::encode(exif, Exiv2::bigEndian, tags);
  make_like_a_phone({.exif = {exif.begin(), exif.end()},
                     .tone_mapped = true,
                     .auxiliary = "urn:com:apple:photo:2020:aux:hdrgainmap"});
  export_to("out.png");
  EXPECT_GT(likeness("out.png", "in.png"), 36);
  EXPECT_EQ(tags_of(job.output)["Exif.Image.Make"], "Phone");
  EXPECT_THAT(warnings, HasSubstr("gain map"));
}

TEST_F(Heic, ChromaIsInterpolatedAcrossAGrid) {
  make("in.png",
       "-f lavfi -i \"color=s=256x128,format=gbrp,geq=r='128+70*sin(X/4)':g='128-35.6*sin(X/4)':b=128\" -frames 1");
  make_like_a_phone({});
  export_to("out.png");
  const Plane red = read_all(job.output).at(0).planes[0];
  std::array<int, 2> steps{};  // inside pairs of pixels, and between them
  for (int x = 0; x + 1 < red.width(); ++x) steps.at(x % 2) += std::abs(red.at(x + 1, 64) - red.at(x, 64));
  EXPECT_NEAR(1.0 * steps[0] / steps[1], 1, 0.2);
}

TEST_F(Heic, KeepsAlphaDepthAndGrey) {
  for (const auto& [filters, depth] :
       {std::pair(kFadingAlpha, 8), std::pair("format=rgb48be"s, 10), std::pair("format=gray"s, 8)}) {
    make("form.png", fmt::format("-i in.png -vf \"crop=251:125,{}\"", filters));
    make_with("heif-enc -q 95 -p preset=ultrafast form.png -o", "in.heic");
    export_to("out.png");
    EXPECT_GT(likeness("out.png", "form.png"), 36) << filters;
    EXPECT_EQ(read_input().at(0).depth(), depth) << filters;
  }
}

TEST_F(Heic, FalseSizesAreRefused) {
  make_like_a_phone({.width = 20000, .height = 20000});
  EXPECT_THAT([&] { read_input(); }, fails_with("in.heic", "20000x20000", "limit"));
  make_like_a_phone({.grid_width = 30000});
  EXPECT_THAT([&] { read_input(); }, fails_with("in.heic", "damaged"));
}

TEST_F(Heic, IsKnownByItsContentAndRefusedWhenCutShort) {
  make_like_a_phone({});
  const std::string file = folder.read("in.heic");
  job.input = folder.write("renamed.jpg", file);
  EXPECT_EQ(read_input().at(0).width(), 256);
  job.input = folder.write("cut.heic", file.substr(0, file.size() / 2));
  EXPECT_THAT([&] { export_to("out.png"); }, fails_with("cut.heic", "unfinished"));
  EXPECT_FALSE(std::filesystem::exists(job.output));
}

class Avif : public Stills {
 protected:
  Avif() { make_photo("in.png"); }

  void encode(const std::string& options, const std::string& from = "in.png") {
    make_with(fmt::format("avifenc -s 10 --min 0 --max 4 {} {}", options, from), "in.avif");
  }
};

TEST_F(Avif, ComesOutAsAViewerShowsIt) {
  const auto forms = std::to_array<std::pair<const char*, const char*>>(
      {{"--grid 2x2", "null"},
       {"--yuv 420 --range limited --cicp 1/13/1", "null"},
       {"--yuv 422 --depth 10 --irot 2", "hflip,vflip"},
       {"--cicp 1/13/0 --depth 12", "null"},
       {"--yuv 400", "format=gray"},
       {"--irot 1", "transpose=cclock"},
       {"--imir 0", "vflip"},
       {"--irot 3 --imir 1", "transpose=clock,hflip"},
       {"--irot 1 --imir 1", "transpose=cclock,hflip"},
       {"--yuv 420 --crop 20,10,100,60 --irot 1", "crop=100:60:20:10,transpose=cclock"},
       {"--crop 21,11,99,59", "crop=99:59:21:11"}});
  for (const auto& [options, filters] : forms) {
    encode(options);
    export_to("out.png");
    EXPECT_GT(likeness("out.png", "in.png", filters), 36) << options;
    EXPECT_EQ(warnings, "") << options;
  }
}

TEST_F(Avif, KeepsStraightAndPremultipliedAlpha) {
  make("alpha.png", fmt::format("-i in.png -vf \"{}\"", kFadingAlpha));
  for (const char* options : {"", "--premultiply", "--grid 2x2 --depth 10"}) {
    encode(options, "alpha.png");
    export_to("out.png");
    EXPECT_GT(likeness("out.png", "alpha.png"), 36) << options;
  }
}

TEST_F(Avif, KeepsItsProfileOrItsCodePoints) {
  const std::string profile = profile_bytes();
  folder.write("colours.icc", profile);
  encode("--icc colours.icc");
  export_to("out.jpg");
  EXPECT_THAT(folder.read("out.jpg"), HasSubstr(profile));
  encode("--cicp 9/16/9 --depth 10");
  export_to("out.png");
  job.input = job.output;
  const Colour colour = read_input().at(0).colour;
  EXPECT_EQ(std::pair(colour.primaries, colour.transfer), std::pair(9, 16));
}

TEST_F(Avif, AnAnimationIsAClip) {
  encode("--fps 8", "in.png in.png in.png");
  const std::vector<Frame> frames = read_input();
  ASSERT_EQ(frames.size(), 3);
  EXPECT_DOUBLE_EQ(frames[2].seconds(), 0.25);
}

TEST_F(Avif, ASizePastTheLimitIsRefused) {
  encode("");
  std::string file = folder.read("in.avif");
  folder.write("in.avif", file.replace(file.find("ispe") + 8, 8, big_endian_bytes(20000) + big_endian_bytes(20000)));
  EXPECT_THAT([&] { read_input(); }, fails_with("in.avif", "limit"));
}

}  // namespace
}  // namespace whet::test
