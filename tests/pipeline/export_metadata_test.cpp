#include <exiv2/image.hpp>

#include "core/text.h"
#include "pipeline/exporting.h"

namespace whet::test {
namespace {

using namespace std::string_literals;
using ::testing::HasSubstr;
using ::testing::Not;

// Pairs of a width in bits and a value.
std::string packed(std::initializer_list<std::pair<int, int>> fields) {
  std::string bytes;
  int used = 0;
  for (const auto& [bits, value] : fields) {
    for (int bit = bits - 1; bit >= 0; --bit, ++used) {
      if (used % 8 == 0) bytes += '\0';
      bytes.back() = static_cast<char>(bytes.back() | (value >> bit & 1) << (7 - used % 8));
    }
  }
  return bytes;
}

std::string registered_message(const std::string& payload) {
  std::string unit = "\0\0\1\x4E\1\4"s + static_cast<char>(payload.size());
  for (const char byte : payload) {
    if (unit.ends_with("\0\0"s) && static_cast<unsigned char>(byte) <= 3) unit += '\3';
    unit += byte;
  }
  return unit + '\x80';
}

// Each has a value of its own for every frame, so that a mix-up in reordering shows.
std::string hdr10_plus(int frame) {
  return registered_message("\xB5\0\x3C\0\1\4\1"s +
                            packed({{2, 1},    {27, 400}, {1, 0},    {17, 0},   {17, 0}, {17, 9000}, {17, 100 + frame},
                                    {4, 1},    {7, 50},   {17, 77},  {10, 5},   {1, 0},  {1, 1},     {12, 300},
                                    {12, 700}, {4, 2},    {10, 102}, {10, 921}, {1, 1},  {6, 8}}));
}
std::string caption(int frame) {
  return registered_message("\xB5\0\x31GA94\3\x41\xFF\xFC"s + static_cast<char>('a' + frame) + "z\xFF");
}
// Of a type that FFmpeg passes on without parsing.
std::string dolby_vision(int frame) { return "\0\0\1\x7C\1\x19opaque "s + std::to_string(frame) + '\x80'; }

class Metadata : public Exporting {
 protected:
  static constexpr int kFrames = 12;

  // Without reordering, so that the nth picture in the stream is the nth shown.
  void make_hevc_with(const std::function<std::string(int)>& before, const std::function<std::string(int)>& after) {
    make("plain.hevc", fmt::format("{} -frames {} -pix_fmt yuv420p10le -x265-params log-level=none:bframes=0:info=0",
                                   kScene, kFrames));
    const std::string plain = folder.read("plain.hevc");
    std::string stream;
    int frame = 0;
    for (std::size_t at = plain.find("\0\0\1"s); at != std::string::npos;) {
      const std::size_t next = plain.find("\0\0\1"s, at + 3);
      const bool is_slice = static_cast<unsigned char>(plain[at + 3]) < 64;
      stream += is_slice ? before(frame) + plain.substr(at, next - at) + after(frame) : plain.substr(at, next - at);
      frame += int{is_slice};
      at = next;
    }
    folder.write("in.hevc", stream);
    make("in.mp4", "-r 25 -i in.hevc -c copy");
  }

  // FFmpeg's command cannot add this box, so it goes in by hand, and every box around it grows.
  void declare_dolby_vision(int profile, int compatible_with) {
    std::string file = folder.read("in.mp4");
    const std::string box =
        "\0\0\0\x20"s
        "dvvC\1\0"s +
        packed({{7, profile}, {6, 4}, {3, 0b101}, {4, compatible_with}}) + std::string(19, '\0');
    for (const char* around : {"moov", "trak", "mdia", "minf", "stbl", "stsd", "hev1"}) {
      char* size = &file[file.rfind(around) - 2];
      const int grown = (static_cast<unsigned char>(size[0]) << 8 | static_cast<unsigned char>(size[1])) + 0x20;
      std::ranges::copy(packed({{16, grown}}), size);
    }
    folder.write("in.mp4", file.insert(file.rfind("hvcC") - 4, box));
  }

  // The units of each packet, in the order of showing.
  std::vector<std::string> coded_pictures(const std::string& name) {
    const std::string file = folder.read(name);
    const std::string packets = probe(name, "packet=pts,size,pos");
    std::map<double, std::string> by_time;
    for (const std::string_view line : split(packets, '\n')) {
      const auto fields = split(line, ',');
      by_time[*parse_number(fields[0])] = file.substr(*parse_number(fields[2]), *parse_number(fields[1]));
    }
    std::vector<std::string> pictures;
    pictures.reserve(by_time.size());
    for (auto& [time, bytes] : by_time) pictures.push_back(std::move(bytes));
    return pictures;
  }
};

std::string nothing(int /*frame*/) { return ""; }

TEST_F(Metadata, HevcKeepsWhatEachPictureCarries) {
  make_hevc_with([](int frame) { return caption(frame) + hdr10_plus(frame); }, dolby_vision);
  declare_dolby_vision(8, 4);
  export_to("out.mp4");
  EXPECT_EQ(warnings, "");
  ASSERT_THAT(probe("out.mp4", "frame=pict_type"), HasSubstr("B"));
  const std::vector<std::string> pictures = coded_pictures("out.mp4");
  ASSERT_EQ(pictures.size(), kFrames);
  for (int frame = 0; frame < kFrames; ++frame) {
    EXPECT_THAT(pictures[frame].substr(0, 80), HasSubstr(caption(frame).substr(3))) << frame;
    EXPECT_THAT(pictures[frame].substr(0, 80), HasSubstr(hdr10_plus(frame).substr(3))) << frame;
    EXPECT_TRUE(pictures[frame].ends_with(dolby_vision(frame).substr(3))) << frame;
  }
  export_to("out.mkv");
  for (const char* name : {"out.mp4", "out.mkv"}) {
    EXPECT_EQ(probe(name, "stream_side_data=dv_profile,dv_bl_signal_compatibility_id"), "8,4") << name;
    EXPECT_EQ(probe(name, "frame_side_data=average_maxrgb"), probe("in.mp4", "frame_side_data=average_maxrgb"));
  }
}

TEST_F(Metadata, WhatACodecCannotCarryIsNamedOnce) {
  make_hevc_with([](int frame) { return caption(frame) + hdr10_plus(frame); }, dolby_vision);
  declare_dolby_vision(8, 4);
  job.encoding.codec = Codec::kFfv1;
  export_to("out.mkv");
  EXPECT_THAT(split(warnings, '\n'), ::testing::ElementsAre(HasSubstr("Dolby Vision is left out"),
                                                            HasSubstr("closed captions"), HasSubstr("HDR10+"), ""));
}

TEST_F(Metadata, DolbyVisionThatIsNotKeptIsNotDeclared) {
  make_hevc_with(nothing, dolby_vision);
  declare_dolby_vision(5, 0);
  export_to("out.mov");
  EXPECT_THAT(warnings, HasSubstr("colours will be wrong"));
  EXPECT_THAT(folder.read("out.mov"), Not(HasSubstr("opaque")));
  EXPECT_EQ(probe("out.mov", "stream_side_data=dv_profile"), "");
}

TEST_F(Metadata, ChaptersEndWithTheCut) {
  folder.write("tags.txt",
               ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/2\nSTART=0\nEND=1\ntitle=Out\n[CHAPTER]\nTIMEBASE=1/"
               "2\nSTART=1\nEND=2\ntitle=Back\n");
  make("in.mkv", kScene + "-i tags.txt -map_metadata 1");
  for (const FrameRange& range : {FrameRange{.frames = 5}, FrameRange{.end = 0.2}}) {
    job.range = range;
    for (const char* name : {"out.mp4", "out.mov", "out.mkv", "out.webm"}) {
      export_to(name);
      EXPECT_EQ(probe(name, "chapter=end_time:chapter_tags=title"), "0.200000,Out") << name;
      EXPECT_EQ(probe(name, "format=duration"), "0.200000") << name;
    }
  }
}

TEST_F(Metadata, LanguagesSurviveQuickTimesSpelling) {
  make("in.mkv",
       kScene + kTone + "-map 0 -map 1 -map 1 -c:a aac -metadata:s:a:0 language=fre -metadata:s:a:1 language=swe");
  export_to("out.mov");
  job.input = job.output;
  export_to("back.mkv");
  EXPECT_EQ(probe("back.mkv", "stream_tags=language", "a"), "fra\nswe");
}

TEST_F(Metadata, Y4mNamesOnlyColourThatAReaderWouldGuessWrong) {
  for (const auto& [tags, named] : {std::pair("-colorspace bt709", true),
                                    {"-vf setparams=color_trc=smpte2084 -color_trc smpte2084", true},
                                    {"-colorspace bt470bg", false},
                                    {"-s 1280x720 -colorspace bt709", false}}) {
    make("in.mkv", kScene + "-frames 1 " + tags);
    export_to("out.y4m");
    EXPECT_EQ(warnings.find("colour tags") != std::string::npos, named) << tags;
  }
}

TEST_F(Metadata, TheTimecodeMovesWithACut) {
  make("in.mov", kScene + "-timecode 01:59:59:20");
  job.range.start = 0.4;
  export_to("out.mov");
  EXPECT_EQ(probe("out.mov", "stream_tags=timecode"), "02:00:00:05");
}

class Photo : public Exporting {
 protected:
  auto open(const std::string& name) {
    auto image = Exiv2::ImageFactory::open(folder / name);
    image->readMetadata();
    return std::unique_ptr<Exiv2::Image>(image.release());
  }

  void make_photo(const std::string& name, int orientation) {
    make(name, kScene + "-frames 1");
    const auto image = open(name);
    image->exifData()["Exif.Image.Orientation"] = static_cast<std::uint16_t>(orientation);
    image->exifData()["Exif.Photo.DateTimeOriginal"] = "2020:02:03 04:05:06";
    image->exifData()["Exif.Photo.PixelXDimension"] = std::uint32_t{160};
    image->iptcData()["Iptc.Application2.City"] = "Lund";
    image->xmpData()["Xmp.xmp.Rating"] = "4";
    image->xmpData()["Xmp.tiff.Orientation"] = orientation;
    image->writeMetadata();
  }
};

TEST_F(Photo, KeepsItsTagsAndIsNeverTurnedTwice) {
  for (const char* input : {"in.jpg", "in.png", "in.tif"}) {
    make_photo(input, 6);
    for (const char* output : {"out.jpg", "out.png"}) {
      SCOPED_TRACE(input + " to "s + output);
      export_to(output);
      const auto image = open(output);
      EXPECT_EQ(image->exifData()["Exif.Photo.DateTimeOriginal"].toString(), "2020:02:03 04:05:06");
      EXPECT_EQ(image->exifData()["Exif.Photo.PixelXDimension"].toString(), "120");
      EXPECT_EQ(image->iptcData()["Iptc.Application2.City"].toString(), "Lund");
      EXPECT_EQ(image->xmpData()["Xmp.xmp.Rating"].toString(), "4");
      EXPECT_EQ(image->xmpData()["Xmp.tiff.Orientation"].toString(), "");
      EXPECT_EQ(probe(output, "frame=width,height") + warnings, "120,160");
      EXPECT_EQ(read_all(job.output)[0].width(), 120);
    }
  }
}

TEST_F(Photo, FollowsEveryOrientationOutsideJpegToo) {
  const std::array turns{"null",        "hflip",       "hflip,vflip", "vflip",
                         "transpose=0", "transpose=1", "transpose=3", "transpose=2"};
  for (int orientation = 1; orientation <= 8; ++orientation) {
    make_photo("in.png", orientation);
    export_to("out.png");
    EXPECT_TRUE(pixels("out.png") == pixels("in.png", "-vf "s + turns[orientation - 1])) << orientation;
  }
}

TEST_F(Photo, KeepsItsPrintResolution) {
  make("in.png", kScene + "-frames 1 -dpi 300");
  export_to("out.jpg");
  EXPECT_EQ(folder.read("out.jpg").substr(13, 5), "\1\1\x2C\1\x2C");
  job.input = job.output;
  export_to("out.png");
  const auto resolution = [&](const char* name) {
    return folder.read(name).substr(folder.read(name).find("pHYs"), 17);
  };
  EXPECT_EQ(resolution("out.png"), resolution("in.png"));
}

TEST_F(Photo, KeepsItsGammaOrSaysSo) {
  make("in.png", kScene + "-frames 1 -vf setparams=color_trc=linear -color_trc linear");
  export_to("out.png");
  EXPECT_THAT(folder.read("out.png"), HasSubstr("gAMA\0\1\x86\xA0"s));
  EXPECT_EQ(warnings, "");
  export_to("out.jpg");
  EXPECT_THAT(warnings, HasSubstr("gamma is left out"));
}

TEST_F(Photo, KeepsAProfileOnlyWhereItFits) {
  make("plain.jpg", kScene + "-frames 1");
  for (const std::string space : {"RGB ", "GRAY"}) {
    const std::string profile = "\0\0\0\x20"s + std::string(12, ' ') + space + std::string(12, ' ');
    job.input =
        folder.write("in.jpg", folder.read("plain.jpg").insert(2, "\xFF\xE2\0\x30ICC_PROFILE\0\1\1"s + profile));
    export_to("out.jpg");
    EXPECT_EQ(folder.read("out.jpg").find(profile) != std::string::npos, space == "RGB ");
    EXPECT_EQ(warnings.empty(), space == "RGB ");
  }
  export_to("out.mp4");
  EXPECT_THAT(warnings, HasSubstr("ICC profile is left out"));
}

TEST_F(Photo, DamagedTagsCostOnlyAWarning) {
  make("in.jpg", kScene + "-frames 1");
  folder.write("in.jpg", folder.read("in.jpg").insert(2,
                                                      "\xFF\xE1\0\x10"s
                                                      "Exif\0\0nonsense"s));
  EXPECT_EQ(export_to("out.jpg"), 1);
  EXPECT_THAT(warnings, HasSubstr("EXIF, which is damaged"));
}

}  // namespace
}  // namespace whet::test
