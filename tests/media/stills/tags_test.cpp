// Each of a still's tags is kept, made true of the result, or named.
#include "media/stills/tags.h"

#include <tiffio.h>

#include "media/stills/file_notes.h"
#include "media/stills/file_parts.h"
#include "media/stills/stills.h"

namespace whet::test {
namespace {

const std::string kFaceList = "Xmp.mwg-rs.Regions/mwg-rs:RegionList";

class TagsOfStills : public Stills {
 protected:
  void make_tagged(std::string_view name, const std::function<void(Exiv2::ExifData&, Exiv2::XmpData&)>& tag) {
    make_photo(name);
    const auto image = Exiv2::ImageFactory::open(job.input);
    image->readMetadata();
    tag(image->exifData(), image->xmpData());
    image->writeMetadata();
  }

  void make_with_part(std::string_view name, std::size_t at, const std::string& part) {
    make_photo(name);
    folder.write(name, folder.read(name).insert(at, part));
  }

  void export_with(const char* chain, std::string_view name) {
    job.chain = parse_chain(chain);
    export_to(name);
    tags = tags_of(job.output);
  }

  static std::string segment(char marker, const std::string& data) {
    return std::string{'\xFF', marker} + big_endian_bytes(2 + data.size(), 2) + data;
  }

  static void add_faces(Exiv2::XmpData& xmp, std::initializer_list<std::pair<const char*, const char*>> centres) {
    Exiv2::XmpTextValue list;
    list.setXmpArrayType(Exiv2::XmpValue::xaBag);
    xmp.add(Exiv2::XmpKey(kFaceList), &list);
    int number = 0;
    for (const auto& [x, y] : centres) {
      const std::string area = fmt::format("{}[{}]/mwg-rs:Area/stArea:", kFaceList, ++number);
      xmp[area + "x"] = x;
      xmp[area + "y"] = y;
      xmp[area + "w"] = "0.1";
      xmp[area + "h"] = "0.2";
    }
  }

  std::string face(int number) {
    const std::string area = fmt::format("{}[{}]/mwg-rs:Area/stArea:", kFaceList, number);
    return fmt::format("{} {} {} {}", tags[area + "x"], tags[area + "y"], tags[area + "w"], tags[area + "h"]);
  }

  // By its number, since Exiv2's releases name these differently.
  static void add_by_number(Exiv2::ExifData& exif, std::uint16_t number, Exiv2::TypeId type, const std::string& text) {
    const auto value = Exiv2::Value::create(type);
    value->read(text);
    exif.add(Exiv2::ExifKey(number, "Image"), value.get());
  }
  std::string by_number(std::uint16_t number) { return tags[Exiv2::ExifKey(number, "Image").key()]; }

  static constexpr std::size_t kAfterPngHeader = 33;
  std::map<std::string, std::string> tags;
};

TEST_F(TagsOfStills, TextsAreKeptWhereTheyFitAndTheRestIsNamedOnce) {
  const std::string seed = png_chunk_of("tEXt", "parameters\0seed 12"s);
  make_with_part("in.png", kAfterPngHeader,
                 seed + png_chunk_of("tEXt", "Comment\0caf\xe9"s) + png_chunk_of("prVt", "x"));
  export_to("out.png");
  EXPECT_THAT(folder.read("out.png"), HasSubstr(seed));
  EXPECT_EQ(warnings, "tags left out of the .png: a program's own data (prVt)\n");
  export_to("out.jpg");
  EXPECT_THAT(folder.read("out.jpg"), HasSubstr(segment('\xFE', "café")));
  EXPECT_EQ(warnings, "tags left out of the .jpg: the text 'parameters'; a program's own data (prVt)\n");

  job.input = job.output;
  export_to("back.png");
  EXPECT_THAT(folder.read("back.png"), HasSubstr("iTXtComment\0\0\0\0\0café"s));
  for (const char* name : {"out.webp", "out.tif", "out.mkv"}) {
    export_to(name);
    EXPECT_THAT(warnings, HasSubstr(": the comment")) << name;
  }
}

TEST_F(TagsOfStills, WhatNobodyThoughtOfIsNamed) {
  make_with_part("in.jpg", 2,
                 segment('\xE7', "Kite\0 data"s) + segment('\xED',
                                                           "Photoshop 3.0\0"
                                                           "8BIM\x07\xd0\0\0\0\0\0\0"s));
  folder.write("in.jpg", folder.read("in.jpg") + "trailer");
  export_to("out.jpg");
  EXPECT_EQ(warnings,
            "tags left out of the .jpg: a program's own data (APP7 Kite); Photoshop's paths; the data after the "
            "picture's end\n");
}

TEST_F(TagsOfStills, DamagedExifCostsNoOtherTag) {
  make_tagged("in.jpg", [](Exiv2::ExifData&, Exiv2::XmpData& xmp) { xmp["Xmp.xmp.Rating"] = "4"; });
  folder.write("in.jpg", folder.read("in.jpg").insert(2, segment('\xE1', "Exif\0\0nonsense"s)));
  export_with("none", "out.jpg");
  EXPECT_EQ(tags["Xmp.xmp.Rating"], "4");
  EXPECT_EQ(warnings, "tags left out of the .jpg: EXIF, which is damaged\n");
}

TEST_F(TagsOfStills, FacesAndTheSubjectFollowATurnAndACrop) {
  make_tagged("in.jpg", [](Exiv2::ExifData& exif, Exiv2::XmpData& xmp) {
    exif["Exif.Image.Orientation"] = std::uint16_t{6};
    exif["Exif.Photo.SubjectArea"] = "64 32 20 10";
    add_faces(xmp, {{"0.8", "0.75"}, {"0.25", "0.25"}});
  });
  export_with("none", "out.jpg");
  EXPECT_EQ(face(1), "0.250000 0.800000 0.200000 0.100000");
  EXPECT_EQ(tags["Exif.Photo.SubjectArea"], "96 64 10 20");
  EXPECT_EQ(warnings, "");

  export_with("crop=x=64:height=128,scale=factor=2", "out.png");
  EXPECT_EQ(face(1), "0.500000 0.500000 0.400000 0.200000");
  EXPECT_EQ(face(2), "   ");
  EXPECT_EQ(tags["Exif.Photo.SubjectArea"], "64 128 20 40");
  EXPECT_THAT(warnings, HasSubstr("regions that are not shown"));

  job.view = View::kSideBySide;
  export_with("none", "both.jpg");
  EXPECT_EQ(face(1), "   ");
  EXPECT_THAT(warnings, HasSubstr("faces"));
}

TEST_F(TagsOfStills, AMakersNotesStayOnlyWithAnUnmovedPicture) {
  make_tagged("in.jpg", [](Exiv2::ExifData& exif, Exiv2::XmpData&) {
    exif["Exif.Image.Make"] = "Panasonic";
    exif["Exif.Panasonic.Rotation"] = std::uint16_t{6};
  });
  export_with("none", "out.jpg");
  EXPECT_EQ(tags["Exif.Panasonic.Rotation"] + warnings, "6");
  export_with("crop=width=64", "out.jpg");
  EXPECT_EQ(tags["Exif.Panasonic.Rotation"] + tags["Exif.Image.Make"], "Panasonic");
  EXPECT_THAT(warnings, HasSubstr("maker's notes"));
}

TEST_F(TagsOfStills, AMapAndAPanoramaFollowACropAndAScale) {
  for (const auto& [raster_type, ties] : {std::pair(1, "0 0 0 1160 1920 0"), {2, "0 0 0 1157.5 1922.5 0"}}) {
    make_tagged("in.tif", [type = raster_type](Exiv2::ExifData& exif, Exiv2::XmpData& xmp) {
      add_by_number(exif, 33550, Exiv2::tiffDouble, "10 10 0");
      add_by_number(exif, 33922, Exiv2::tiffDouble, "0 0 0 1000 2000 0");
      add_by_number(exif, 34735, Exiv2::unsignedShort, fmt::format("1 1 0 1 1025 0 1 {}", type));
      xmp["Xmp.GPano.CroppedAreaImageWidthPixels"] = "256";
      xmp["Xmp.GPano.FullPanoWidthPixels"] = "256";
      xmp["Xmp.GPano.CroppedAreaLeftPixels"] = "0";
    });
    export_with("crop=x=16:y=8,scale=factor=2", "out.tif");
    EXPECT_EQ(by_number(33550), "5 5 0");
    EXPECT_EQ(by_number(33922), ties);
    EXPECT_EQ(tags["Xmp.GPano.CroppedAreaLeftPixels"] + " " + tags["Xmp.GPano.FullPanoWidthPixels"], "32 512");
  }
}

TEST_F(TagsOfStills, NoTagShowsWhatWasCroppedAway) {
  std::string bytes = "122";
  for (int i = 0; i < 600; ++i) bytes += " 122";
  make_tagged("in.tif", [&](Exiv2::ExifData& exif, Exiv2::XmpData&) {
    for (const std::uint16_t number : {37724, 65000}) add_by_number(exif, number, Exiv2::undefined, bytes);
  });
  ASSERT_THAT(folder.read("in.tif"), HasSubstr(std::string(600, 'z')));
  export_with("crop=width=16", "out.tif");
  EXPECT_THAT(folder.read("out.tif"), Not(HasSubstr(std::string(100, 'z'))));
  EXPECT_EQ(warnings, "tags left out of the .tif: the layers; the tag 0xfde8\n");
}

TEST_F(TagsOfStills, XmpTooLargeForASegmentGoesIntoAnExtensionAndComesBack) {
  const std::string history(150'000, 'h');
  make_tagged("in.tif", [&](Exiv2::ExifData& exif, Exiv2::XmpData& xmp) {
    exif["Exif.Image.Artist"] = "Ada";
    exif["Exif.Image.ImageDescription"] = history;
    xmp["Xmp.xmp.Rating"] = "4";
    xmp["Xmp.photoshop.History"] = history;
  });
  export_with("none", "out.jpg");
  EXPECT_EQ(tags["Exif.Image.Artist"] + tags["Xmp.xmp.Rating"], "Ada4");
  EXPECT_EQ(tags["Xmp.xmpNote.HasExtendedXMP"], extended_xmp_digest(extended_xmp_in(as_bytes(folder.read("out.jpg")))));
  EXPECT_EQ(warnings, "tags left out of the .jpg: the tag ImageDescription\n");
  job.input = job.output;
  export_with("none", "back.tif");
  EXPECT_TRUE(tags["Xmp.photoshop.History"] == history);
}

TEST_F(TagsOfStills, BigTiffsAreReadInEitherByteOrder) {
  for (const char* mode : {"w8l", "w8b"}) {
    job.input = folder / "big.tif";
    {
      const std::unique_ptr<TIFF, void (*)(TIFF*)> tiff(TIFFOpen(job.input.c_str(), mode), TIFFClose);
      TIFFCreateEXIFDirectory(tiff.get());
      TIFFSetField(tiff.get(), EXIFTAG_DATETIMEORIGINAL, "2020:02:29 12:00:00");
      std::uint64_t exif = 0;
      TIFFWriteCustomDirectory(tiff.get(), &exif);
      TIFFCreateDirectory(tiff.get());
      for (const int tag : {TIFFTAG_IMAGEWIDTH, TIFFTAG_IMAGELENGTH, TIFFTAG_BITSPERSAMPLE})
        TIFFSetField(tiff.get(), tag, 8);
      TIFFSetField(tiff.get(), TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
      TIFFSetField(tiff.get(), TIFFTAG_ARTIST, "Ada Lovelace");
      TIFFSetField(tiff.get(), TIFFTAG_EXIFIFD, exif);
      std::array<char, 64> pixels{};
      TIFFWriteEncodedStrip(tiff.get(), 0, pixels.data(), pixels.size());
    }
    export_with("none", "out.jpg");
    EXPECT_EQ(tags["Exif.Image.Artist"] + tags["Exif.Photo.DateTimeOriginal"], "Ada Lovelace2020:02:29 12:00:00");
    EXPECT_EQ(warnings, "");
  }
}

TEST_F(TagsOfStills, BetweenStillsAndClipsTheyAreNamed) {
  make_tagged("in.jpg", [](Exiv2::ExifData& exif, Exiv2::XmpData&) { exif["Exif.Image.Artist"] = "Ada"; });
  export_to("out.mkv");
  EXPECT_EQ(warnings, "tags left out of the .mkv: EXIF\n");
  make("in.mp4", kScene + "-metadata title=Kite");
  export_to("out.png");
  EXPECT_EQ(warnings, "tags left out of the .png: the file's title\n");
  make("in.gif");
  std::string gif = folder.read("in.gif");
  folder.write("in.gif", gif.insert(gif.size() - 1, "!\xFE\4Kite\0"s));
  export_to("out.mkv");
  EXPECT_THAT(warnings, HasSubstr("the comment"));
}

TEST_F(TagsOfStills, AnAnimationsLaterFramesAreNamed) {
  for (const auto& [name, format] : {std::pair("in.gif", "-f gif"), {"in.png", "-f apng"}, {"in.webp", ""}}) {
    for (const int frames : {1, 3}) {
      make(name, fmt::format("{} -frames {} {}", kScene, frames, format));
      export_to("out.png");
      EXPECT_EQ(warnings.find("only its first frame") != std::string::npos, frames > 1) << name << frames;
    }
  }
}

}  // namespace
}  // namespace whet::test
