#include "media/input/crop_tags.h"

#include <gmock/gmock.h>
#include <sys/stat.h>

#include <thread>

#include "core/text.h"
#include "support/clips.h"
#include "support/errors.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

std::string big_endian(std::initializer_list<int> numbers) {
  std::string bytes;
  for (const int number : numbers) {
    for (int shift = 24; shift >= 0; shift -= 8) bytes += static_cast<char>(number >> shift);
  }
  return bytes;
}

class CropTags : public ::testing::Test {
 protected:
  CropTags() { make_clip(folder, "whole.mov", "-f lavfi -i testsrc2=s=96x80:d=0.2 -c:v libx264"); }

  std::string matroska(const std::string& options) {
    EXPECT_EQ(run_in(folder, "mkvmerge -o in.mkv " + options + " whole.mov").status, 0);
    return folder / "in.mkv";
  }

  // The index is last, so a box can be added to it without moving the samples.
  std::string quicktime(const std::string& aperture) {
    std::string file = folder.read("whole.mov");
    const std::string box = big_endian({40}) + "clap" + aperture;
    file.insert(file.rfind("avcC") - 4, box);
    for (const char* parent : {"moov", "trak", "mdia", "minf", "stbl", "stsd", "avc1"}) {
      const std::size_t at = file.rfind(parent) - 4;
      const int size = static_cast<std::uint8_t>(file[at + 2]) << 8 | static_cast<std::uint8_t>(file[at + 3]);
      file.replace(at, 4, big_endian({size + 40}));
    }
    return folder.write("in.mov", file);
  }

  void expect_part(const std::string& path, const std::string& crop, Rational pixel_aspect = {1, 1}) {
    const auto frames = read_all(path);
    const auto expected = read_all(make_clip(folder, "part.y4m", "-i whole.mov -vf crop=" + crop + ":exact=1"));
    ASSERT_EQ(frames.size(), 5);
    for (int plane = 0; plane < 3; ++plane)
      EXPECT_TRUE(planes_agree(frames[4].planes[plane], expected[4].planes[plane]));
    EXPECT_NEAR(frames[4].pixel_aspect.value(), pixel_aspect.value(), 1e-3);
  }

  TemporaryFolder folder;
};

TEST_F(CropTags, MatroskasAreObeyedInTheirTrueShape) {
  expect_part(matroska("--cropping 0:0,8,0,8 --display-dimensions 0:96x64"), "96:64:0:8");
  expect_part(matroska("--cropping 0:3,1,8,4 --display-dimensions 0:85x75"), "85:75:3:1");
  expect_part(matroska("--cropping 0:0,8,0,8 --display-dimensions 0:128x64"), "96:64:0:8", {4, 3});
}

TEST_F(CropTags, OneAddedLaterKeepsThePixelsSquare) {
  const std::string path = matroska("");
  ASSERT_EQ(
      run_in(folder, "mkvpropedit in.mkv -e track:v1 -s pixel-crop-top=16 -s name=" + std::string(5000, 'a')).status,
      0);
  expect_part(path, "96:64:0:16");
}

TEST_F(CropTags, AreObeyedInAPipe) {
  matroska("--cropping 0:0,8,0,8 --display-dimensions 0:96x64");
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  const std::jthread writer([&] { run_in(folder, "dd if=in.mkv of=pipe"); });
  expect_part(folder / "pipe", "96:64:0:8");
}

TEST_F(CropTags, QuickTimesCleanApertureIsObeyed) {
  expect_part(quicktime(big_endian({80, 1, 64, 1, 0, 1, 0, 1})), "80:64:8:8");
  expect_part(quicktime(big_endian({160, 2, 64, 1, -4, 1, 12, 2})), "80:64:4:14");
}

TEST_F(CropTags, TelevisionsOverscanIsKept) {
  make_clip(folder, "whole.mov", "-f lavfi -i testsrc2=s=720x576:d=0.2 -c:v libx264 -preset ultrafast");
  expect_part(quicktime(big_endian({41472, 59, 576, 1, 0, 1, 0, 1})), "720:576:0:0");
  expect_part(quicktime(big_endian({704, 1, 560, 1, 0, 1, 0, 1})), "704:560:8:8");
}

TEST_F(CropTags, OnesThatLeaveNothingOrLieOutsideAreIgnored) {
  const auto expect_whole = [&](const std::string& path) {
    // FFmpeg 7.1 reads the tags itself, and refuses some such files.
    if (run_in(folder, "ffprobe " + shell_quoted(path)).status == 0) {
      expect_part(path, "96:80:0:0");
    } else {
      EXPECT_THAT([&] { read_all(path); }, fails_with("damaged"));
    }
  };
  expect_whole(matroska("--cropping 0:48,0,48,0"));
  expect_whole(quicktime(big_endian({200, 1, 64, 1, 0, 1, 0, 1})));
  expect_whole(quicktime(big_endian({0, 0, 0, 0, 0, 0, 0, 0})));
}

TEST_F(CropTags, AFileCutAnywhereGivesAUsableTagOrNone) {
  matroska("--cropping 0:0,8,0,8");
  quicktime(big_endian({80, 1, 64, 1, 0, 1, 0, 1}));
  for (const std::string name : {"in.mkv", "in.mov"}) {
    std::string file = folder.read(name);
    const ReadAt read = [&](std::uint64_t at, std::size_t size) {
      return at < file.size() ? file.substr(at, size) : "";
    };
    const auto tag = [&] { return name == "in.mkv" ? matroska_crop(read, 0) : quicktime_crop(read, 1); };
    ASSERT_TRUE(tag());
    for (; !file.empty(); file.pop_back()) ASSERT_TRUE(!tag() || tag()->is_usable()) << name << file.size();
  }
}

}  // namespace
}  // namespace whet::test
