#include "devices/camera/camera.h"

#include "core/text.h"
#include "devices/camera/camera_source.h"
#include "devices/camera/formats.h"
#include "devices/fake_driver.h"
#include "media/ffmpeg/frames.h"
#include "support/clips.h"
#include "support/errors.h"
#include "support/pictures.h"

namespace whet::test {
namespace {

class Capturing : public ::testing::Test {
 protected:
  std::unique_ptr<Source> open(const SourceOptions& options = {}) { return open_camera_source(driver.path(), options); }

  void send_grey(char level, long microseconds, std::uint32_t flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC) {
    driver.buffers.push_back({std::string(160 * 120, level), microseconds, flags});
  }

  // Each coded picture of a raw stream in a buffer of its own, 40 ms apart.
  std::vector<Frame> send_coded(const std::string& name, const std::string& recipe) {
    const std::string path = make_clip(folder, name, kScene + "-frames 5 " + recipe);
    const std::string stream = folder.read(name);
    const std::string sizes = ffprobe(folder, name, "packet=size");
    std::size_t at = 0;
    for (const std::string_view line : split(sizes, '\n')) {
      const auto size = static_cast<std::size_t>(parse_number(line).value());
      driver.buffers.push_back({stream.substr(at, size), 1'000'000 + 40'000 * std::ssize(driver.buffers)});
      at += size;
    }
    return read_all(path);
  }

  TemporaryFolder folder;
  FakeDriver driver;
};

TEST_F(Capturing, DecodesMjpegAndH264) {
  for (const auto& [fourcc, name, recipe] : {std::tuple(V4L2_PIX_FMT_MJPEG, "in.mjpeg", "-pix_fmt yuvj422p"),
                                             {V4L2_PIX_FMT_H264, "in.h264", "-tune zerolatency"}}) {
    driver.format.pixelformat = fourcc;
    const std::vector<Frame> sent = send_coded(name, recipe);
    const auto camera = open();
    for (const Frame& expected : sent) {
      const Frame frame = *camera->read();
      EXPECT_TRUE(planes_agree(frame.planes[0], expected.planes[0])) << name;
      EXPECT_EQ(frame.colour, expected.colour) << name;
      EXPECT_NEAR(frame.seconds(), expected.seconds(), 1e-6) << name;
    }
  }
}

TEST_F(Capturing, AGrabberGivesItsWholePictureOrAnySizeWithinIt) {
  driver.scales = true;
  driver.standard = V4L2_STD_PAL;
  driver.format.width = 720;
  driver.format.height = 576;
  EXPECT_EQ(choose_mode(camera_modes(driver.path()), {}), (CameraMode{"gray", 720, 576, {25}}));
  EXPECT_THAT([&] { open({.camera = {.width = 800, .height = 600}}); }, fails_with<UsageError>("720x576"));
  driver.buffers.push_back({std::string(352 * 288, 'a'), 1'000'000});
  const Frame frame = *open({.camera = {.width = 352, .height = 288}})->read();
  EXPECT_EQ(std::tuple(frame.width(), frame.height(), frame.pixel_aspect), std::tuple(352, 288, Rational{12, 11}));
}

TEST_F(Capturing, ASlowReaderGetsTheNewestPictureWhole) {
  driver.format.pixelformat = V4L2_PIX_FMT_H264;
  driver.backlog = true;
  const std::vector<Frame> sent = send_coded("in.h264", "-tune zerolatency -frames 4");
  EXPECT_TRUE(planes_agree(open()->read()->planes[0], sent.back().planes[0]));
}

TEST_F(Capturing, CountsFramesLostInTheDriverAndThroughDamage) {
  // The count wraps round, a buffer is damaged, and then the driver starts again from nothing.
  for (const std::uint32_t sequence : {0xfffffffdU, 0xfffffffeU, 2U, 3U, 4U, 0U, 0U}) {
    send_grey('a', 1'000'000 + 40'000 * std::ssize(driver.buffers));
    driver.buffers.back().sequence = sequence;
    if (sequence == 3) driver.buffers.back().flags |= V4L2_BUF_FLAG_ERROR;
  }
  const auto camera = open();
  for (const int lost : {0, 0, 3, 1, 0, 0}) EXPECT_EQ(camera->read()->lost_before, lost);
}

TEST_F(Capturing, CountsFramesThatASlowReaderPassesOver) {
  send_grey('a', 1'000'000);
  const auto camera = open();
  camera->read();
  driver.backlog = true;
  for (int i = 1; i <= 3; ++i) send_grey('a', 1'000'000 + 40'000 * i);
  EXPECT_EQ(camera->read()->lost_before, 2);
}

TEST_F(Capturing, ACrowdedUsbPortGetsMjpegUnlessAnotherFormatWasAskedFor) {
  driver.crowded = true;
  const std::vector<Frame> sent = send_coded("in.mjpeg", "-pix_fmt yuvj422p");
  std::string warning;
  const auto camera = open({.warn = [&](const Message& message) { warning = message.text; }});
  EXPECT_TRUE(planes_agree(camera->read()->planes[0], sent[0].planes[0]));
  EXPECT_THAT(warning, ::testing::HasSubstr("so it sends MJPEG"));
  EXPECT_THAT([&] { open({.camera = {.pixel_format = "yuyv422"}}); }, fails_with("too little bandwidth", "smaller"));
}

TEST_F(Capturing, TheManyNodesOfALibcameraDeviceAreOneCameraWithAProblem) {
  driver.capabilities |= V4L2_CAP_IO_MC;
  const std::vector<Camera> cameras = cameras_among({driver.path(), folder.write("video1", "")});
  ASSERT_EQ(cameras.size(), 1);
  EXPECT_THAT(cameras[0].problem, ::testing::HasSubstr("libcamera"));
  EXPECT_THAT([&] { open(); }, fails_with("pipewire-libcamera"));
}

TEST_F(Capturing, ReadsEveryUncompressedFormatThatItLists) {
  for (const CameraFormat& format : kCameraFormats) {
    if (format.name.ends_with("jpeg") || format.name == "h264") continue;
    driver.format.pixelformat = format.fourcc;
    driver.buffers.push_back({std::string(160 * 120 * 4, '\x40'), 1'000'000});
    const Plane first = open()->read().value().planes[0];
    EXPECT_EQ(first.at(159, 119) >> (first.depth() - 8), 0x40) << format.name;
  }
}

TEST_F(Capturing, FollowsPaddedRows) {
  struct Layout {
    std::uint32_t fourcc;
    const char* name;
    std::vector<std::array<int, 3>> planes;  // bytes of a row, with padding, and rows
  };
  for (const Layout& layout : {Layout{V4L2_PIX_FMT_RGB24, "rgb24", {{480, 496, 120}}},
                               {V4L2_PIX_FMT_YUYV, "yuyv422", {{320, 384, 120}}},
                               {V4L2_PIX_FMT_NV12, "nv12", {{160, 192, 120}, {160, 192, 60}}},
                               {V4L2_PIX_FMT_YUV420, "yuv420p", {{160, 192, 120}, {80, 96, 60}, {80, 96, 60}}}}) {
    const Frame expected =
        read_all(make_clip(folder, "in.nut", kScene + "-frames 1 -c:v rawvideo -pix_fmt " + layout.name))[0];
    std::string tight = ffmpeg(folder, "-i in.nut -f rawvideo -");
    std::string padded;
    for (const auto& [used, stride, rows] : layout.planes) {
      for (int y = 0; y < rows; ++y, tight.erase(0, used)) padded += tight.substr(0, used).append(stride - used, 'x');
    }
    driver.format.pixelformat = layout.fourcc;
    driver.format.bytesperline = layout.planes[0][1];
    driver.buffers = {{padded, 1}};
    const Frame frame = *open()->read();
    for (int i = 0; i < 3; ++i) EXPECT_TRUE(planes_agree(frame.planes[i], expected.planes[i])) << layout.name << i;
  }
}

TEST_F(Capturing, SkipsDamagedBuffersAndClocksUnstampedOnes) {
  send_grey(50, 0, V4L2_BUF_FLAG_ERROR);
  driver.buffers.push_back({""});
  driver.buffers.push_back({"too short"});
  send_grey(60, 0);
  send_grey(70, 0);
  const auto camera = open();
  const Frame first = *camera->read();
  const Frame second = *camera->read();
  EXPECT_EQ(first.planes[0].at(9, 9), 60);
  EXPECT_EQ(second.planes[0].at(9, 9), 70);
  EXPECT_GT(second.timestamp, first.timestamp);
}

TEST_F(Capturing, TellsTheRateOfACameraThatHasOnlyOne) { EXPECT_EQ(open()->info().frame_rate, (Rational{25, 1})); }

TEST_F(Capturing, AsksForWovenFieldsAndTakesTheirOrderFromTheStandard) {
  for (const auto& [standard, order] : {std::pair(V4L2_STD_NTSC_M, AV_FIELD_BT), {V4L2_STD_PAL_B, AV_FIELD_TB}}) {
    driver.format.field = V4L2_FIELD_SEQ_TB;
    driver.standard = standard;
    for (int i = 1; i <= 3; ++i) send_grey(60, i);
    EXPECT_EQ(ff::field_order_of(*open({.deinterlace = Deinterlace::kOff})->read()), order);
    EXPECT_EQ(ff::field_order_of(*open()->read()), AV_FIELD_PROGRESSIVE);
  }
}

TEST_F(Capturing, AFaultyControlHidesNoOther) {
  driver.controls = {{V4L2_CID_BRIGHTNESS, false},
                     {V4L2_CID_CONTRAST, true},
                     {V4L2_CID_EXPOSURE_ABSOLUTE, false},
                     {V4L2_CID_FOCUS_ABSOLUTE, true}};
  std::vector<std::uint32_t> ids;
  for (const CameraControl& control : camera_controls(driver.path())) ids.push_back(control.id);
  EXPECT_THAT(ids, ::testing::ElementsAre(V4L2_CID_CONTRAST, V4L2_CID_FOCUS_ABSOLUTE));
}

TEST_F(Capturing, EachFailureHasItsOwnMessage) {
  EXPECT_THAT([&] { open()->read(); }, fails_with<CameraError>("unplugged"));
  driver.busy = true;
  EXPECT_THAT([&] { open(); }, fails_with<CameraError>("busy"));
  driver.capabilities = V4L2_CAP_META_CAPTURE | V4L2_CAP_STREAMING;
  EXPECT_THAT([&] { open(); }, fails_with<CameraError>("no pictures"));
}

TEST(CameraMode, IsChosenByRateAndSizeTogether) {
  const std::vector<CameraMode> modes{{"yuyv422", 640, 480, {30}},         {"yuyv422", 1280, 720, {10}},
                                      {"mjpeg", 640, 480, {30}},           {"mjpeg", 1280, 720, {60}},
                                      {"mjpeg", 1280, 720, {30000, 1001}}, {"mjpeg", 3840, 2160, {30}}};
  EXPECT_EQ(choose_mode(modes, {}), modes[4]);
  EXPECT_EQ(choose_mode(modes, {.width = 640, .height = 480}), modes[0]);
  EXPECT_EQ(choose_mode(modes, {.rate = 60}), modes[3]);
  EXPECT_EQ(choose_mode(modes, {.width = 1280, .height = 720, .rate = 30}), modes[4]);
  EXPECT_EQ(choose_mode(modes, {.width = 1280, .height = 720, .pixel_format = "yuyv422"}), modes[1]);
  EXPECT_FALSE(choose_mode(modes, {.rate = 25}));
}

}  // namespace
}  // namespace whet::test
