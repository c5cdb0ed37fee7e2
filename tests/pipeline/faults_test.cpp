// Damage gets a warning. A failing disk, an input that changes and a want of memory are errors, and change nothing.
#include <fcntl.h>

#include <fstream>

#include "media/file_reader.h"
#include "pipeline/exporting.h"

namespace whet::test {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

class Faults : public Exporting {
 protected:
  // Long ago, so that it does not pass for a copy that has paused.
  void put(const std::string& name, std::string_view bytes) {
    job.input = folder.write(name, bytes);
    fs::last_write_time(job.input, fs::last_write_time(job.input) - 1h);
  }

  bool is_called_damaged(const std::string& name, std::string_view bytes) {
    put(name, bytes);
    export_to("out.y4m");
    return warnings.find("damaged or cut short") != std::string::npos;
  }

  std::string whole(const std::string& name, const std::string& options = "") {
    make(name, kScene + options);
    return folder.read(name);
  }
};

TEST_F(Faults, AFileThatIsCutShortGetsAWarning) {
  for (const auto& [name, options] : {std::pair("in.jpg", "-frames 1"),
                                      {"in.mjpeg", ""},
                                      {"in.avi", "-c:v mjpeg"},
                                      {"in.gif", ""},
                                      {"in.apng", ""},
                                      {"in.ts", "-c:v libx264"},
                                      {"in.mpg", ""},
                                      {"in.ogv", ""},
                                      {"in.mp4", "-g 5 -movflags frag_keyframe+empty_moov"}}) {
    const std::string file = whole(name, options);
    EXPECT_FALSE(is_called_damaged(name, file)) << name;
    EXPECT_TRUE(is_called_damaged(name, file.substr(0, file.size() * 2 / 3 | 1))) << name;
  }
}

TEST_F(Faults, WhatAJpegLacksIsGrey) {
  const std::string file = whole("in.jpg", "-frames 1");
  put("in.jpg", file.substr(0, file.size() / 2));
  const Frame frame = read_all(job.input).at(0);
  for (const Plane& plane : frame.planes) EXPECT_EQ(plane.at(0, plane.height() - 1), 128);
}

TEST_F(Faults, AHoleGetsAWarning) {
  for (const auto& [name, options] :
       {std::pair("in.avi", "-c:v mjpeg"), {"in.wmv", "-q 3"}, {"in.ts", "-c:v mpeg2video -g 1"}}) {
    std::string file = whole(name, options);
    const std::size_t size = file.size() / 8;
    EXPECT_TRUE(is_called_damaged(name, file.replace(file.size() / 2, size, size, '\0'))) << name;
  }
  const std::string file = whole("in.mp4", "-g 1 -movflags frag_keyframe+empty_moov+default_base_moof");
  const std::size_t fragment = file.find("moof", file.size() / 2) - 4;
  EXPECT_TRUE(is_called_damaged("in.mp4", std::string(file).replace(fragment, 64, 64, '\0')));
  EXPECT_TRUE(is_called_damaged("in.mp4", file.substr(0, fragment) + file.substr(file.find("moof", fragment + 8) - 4)));
}

TEST_F(Faults, BytesAfterAPicturesEndAreNoDamage) {
  for (const char* name : {"in.jpg", "in.png"})
    EXPECT_FALSE(is_called_damaged(name, whole(name, "-frames 1") + "more"));
  for (const char* length : {"-frames 2", ""})
    EXPECT_FALSE(is_called_damaged("in.gif", whole("in.gif", length) + "more bytes")) << length;
}

TEST_F(Faults, AJointBetweenBroadcastsIsNoDamageButALossAfterItIs) {
  constexpr std::size_t kPacket = 188;
  for (const char* options : {"-c:v libx264", "-f lavfi -i sine=d=1 -c:v libx264 -c:a aac", "-c:v mpeg2video"}) {
    const std::string part = whole("in.ts", options);
    EXPECT_FALSE(is_called_damaged("in.ts", part + part)) << options;
    const std::string holed = std::string(part).erase(part.size() / kPacket / 2 * kPacket, 5 * kPacket);
    EXPECT_TRUE(is_called_damaged("in.ts", part + holed)) << options;
  }
}

TEST_F(Faults, AFailedReadIsNotTheFilesEnd) {
  const std::string name = folder.write("in.mkv", "bytes");
  const Descriptor unreadable(open(name.c_str(), O_WRONLY | O_CLOEXEC));
  EXPECT_THAT([&] { reader_of(unreadable.get(), name)(0, 4); }, fails_with<ReadFailure>("in.mkv", "check the disk"));
}

TEST_F(Faults, AnInputThatIsStillBeingCopiedLeavesTheOlderResult) {
  const std::string file = whole("in.mkv", "-c:v ffv1");
  folder.write("out.mkv", "old");
  std::ofstream copy(job.input);
  copy << file.substr(0, file.size() / 2) << std::flush;
  EXPECT_THAT([&] { export_to("out.mkv"); }, fails_with("in.mkv", "still being written"));
  copy.close();
  job.progress = [&](const Progress& progress) {
    if (progress.finishing) std::ofstream(job.input, std::ios::app) << file.substr(file.size() / 2);
  };
  EXPECT_THAT([&] { export_to("out.mkv"); }, fails_with("in.mkv", "still being written"));
  EXPECT_EQ(folder.read("out.mkv"), "old");
}

TEST_F(Faults, APictureTooLargeForFfmpegIsNotCalledDamaged) {
  std::string file = whole("in.png", "-frames 1");
  put("in.png", file.replace(16, 8, std::string("\0\0\x3f\xac\0\0\x3f\xac", 8)));
  EXPECT_THAT([&] { export_to("out.png"); }, fails_with("in.png", "16300x16300 is more pixels"));
}

}  // namespace
}  // namespace whet::test
