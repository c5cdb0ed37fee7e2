// The whet program when things go wrong: its messages, its exit statuses, and that nothing is harmed.
#include "app/whet_fixture.h"

namespace whet::test {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST_F(Whet, WrongUsageIsStatus2) {
  make_ramp();
  expect_failure("whet sharpen ramp.y4m out.mp4 -f um=radius=65", 2, "radius", "64");
  expect_failure("whet sharpen ramp.y4m out.mp4 --sped fast", 2, "--sped", "--speed");
  expect_failure("whet sharpen ramp.y4m out.mp4 --view both", 2, "both", "side-by-side");
  expect_failure("whet sharpen ramp.y4m", 2, "OUTPUT");
  expect_failure("whet sharpn a b", 2, "sharpn", "sharpen");
  expect_failure("whet measure ramp.y4m --roi 9,9,9,9", 2, "16x16");
  expect_failure("whet measure ramp.y4m --track", 2, "--roi");
  expect_failure("whet measure ramp.y4m --start 2 --end 1", 2, "--end");
  expect_failure("whet measure ramp.y4m --preset crisp", 2, "crisp", "auto");
  expect_failure("WHET_SIMD=mmx whet info", 2, "mmx", "avx2");
  expect_failure("WHET_GPU=99 whet sharpen demo out.y4m --frames 1 --backend gl", 1, "WHET_GPU is '99'");
  EXPECT_THAT(folder.names(), ElementsAre("ramp.y4m"));
}

TEST_F(Whet, ErrorsAndWarningsNameTheOptionThatHelps) {
  make_ramp();
  expect_failure("touch taken.mp4; whet sharpen ramp.y4m taken.mp4", 1, "taken.mp4", "--overwrite");
  expect_failure("whet sharpen ramp.y4m out.mp4 --crf 60", 2, "51", "--crf");
  expect_failure("whet measure ramp.y4m --start 9", 1, "no frame", "--start");
  EXPECT_THAT(run("whet measure ramp.y4m --size 64x48").errors, AllOf(HasSubstr("not a camera"), HasSubstr("--size")));
}

TEST_F(Whet, AFullDiskIsStatus1AndHarmsNothing) {
  make_clip(folder, "in.mp4");
  for (const std::string name : {"out.mp4", "out.y4m"}) {
    folder.write(name, "old");
    expect_failure("ulimit -f 8; whet sharpen in.mp4 -y " + name, 1, name, "space");
    EXPECT_EQ(folder.read(name), "old");
  }
  EXPECT_THAT(folder.names(), ElementsAre("in.mp4", "out.mp4", "out.y4m"));
}

#ifdef WHET_HAS_WINDOW
TEST_F(Whet, TheWindowsFiguresNeverReplaceItsInput) {
  make_clip(folder, "in.mp4");
  const std::string original = folder.read("in.mp4");
  const Finished finished = run("whet-gui in.mp4 --autoexit --stats ./in.mp4");
  EXPECT_EQ(finished.status, 1);
  EXPECT_THAT(finished.errors, HasSubstr("the input itself"));
  EXPECT_TRUE(folder.read("in.mp4") == original);
}

TEST_F(Whet, TheWindowSaysWhyItCannotReachADisplay) {
  const Finished finished =
      run("env -u DISPLAY -u QT_QPA_PLATFORM XDG_RUNTIME_DIR=$PWD WAYLAND_DISPLAY=absent whet-gui");
  EXPECT_EQ(finished.status, 1);
  EXPECT_THAT(finished.errors, AllOf(HasSubstr("cannot open a window"), HasSubstr("qt6-wayland")));
}
#endif

TEST_F(Whet, ADiskThatFailsIsStatus1AndHarmsNothing) {
  make_clip(folder, "in.y4m");
  make_clip(folder, "in.tif", kScene + "-frames 1");
  folder.write("out.mkv", "old");
  for (const auto& [input, call] : {std::pair("in.y4m", "read:when=6+"), {"in.tif", "pread64:when=2+"}}) {
    expect_failure(fmt::format("ASAN_OPTIONS=detect_leaks=0 strace -f -o /dev/null -P $PWD/{0} -e inject={1}:error=EIO "
                               "whet sharpen {0} out.mkv -y -f none --threads 1",
                               input, call),
                   1, input, "check the disk");
    EXPECT_EQ(folder.read("out.mkv"), "old");
  }
}

TEST_F(Whet, AnOversizedTiffOnStandardInputIsRefusedByItsHeader) {
  using namespace std::string_literals;
  folder.write("header",
               "II*\0\x08\0\0\0\x02\0"
               "\0\x01\x03\0\x01\0\0\0\x50\xc3\0\0"
               "\x01\x01\x03\0\x01\0\0\0\x50\xc3\0\0"s);
  expect_failure("cat header /dev/zero 2>/dev/null | whet sharpen - out.png", 1, "50000x50000", "limit");
}

// The sanitizers reserve more than any limit allows.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST_F(Whet, UnderAMemoryLimitAnExportWorksOrSaysSo) {
  make_clip(folder, "in.mp4", "-f lavfi -i testsrc2=s=1280x720 -frames 2 -preset ultrafast");
  for (const char* codec : {"av1", "h264", "hevc"}) {
    for (const int megabytes : {60, 120, 400}) {
      const Finished finished =
          run(fmt::format("ulimit -d {}000; timeout -s KILL 60 whet sharpen in.mp4 out.mkv -y -f none --codec {} "
                          "--speed fast --threads 2",
                          megabytes, codec));
      EXPECT_LE(finished.status, 1) << codec << megabytes;
      EXPECT_EQ(finished.errors.find("out of memory") != std::string::npos, finished.status == 1) << finished.errors;
      EXPECT_EQ(finished.errors.find("damaged"), std::string::npos);
    }
  }
}
#endif

TEST_F(Whet, ASignalHarmsNothing) {
  make_clip(folder, "in.y4m");
  folder.write("out.mp4", "old");
  for (const auto& [signal, status] : {std::pair("INT", 130), {"KILL", 137}}) {
    // Once the pipe has taken the whole clip, the export is under way, and waits for more.
    const Finished finished = run(fmt::format(
        "mkfifo pipe; whet sharpen pipe out.mp4 -y & exec 3>pipe; cat in.y4m >&3; rm pipe; kill -{} $!; wait $!",
        signal));
    EXPECT_EQ(finished.status, status);
    EXPECT_EQ(folder.read("out.mp4"), "old");
  }
}

TEST_F(Whet, ASignalIsObeyedThoughTheReaderHasStalled) {
  const Finished finished = run(
      "mkfifo pipe; timeout -s KILL 60 whet sharpen demo - -f none >pipe & exec 3<pipe; head -c 100000 <&3 >/dev/null;"
      "kill -TERM $!; wait $!");
  EXPECT_EQ(finished.status, 130);
}

}  // namespace
}  // namespace whet::test
