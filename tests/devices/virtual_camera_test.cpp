#include "devices/virtual_camera/virtual_camera.h"

#include "core/steady_time.h"
#include "devices/camera/camera.h"
#include "devices/fake_driver.h"
#include "devices/virtual_camera/loopback.h"
#include "support/audio_server.h"
#include "support/call_reader.h"
#include "support/clips.h"
#include "support/errors.h"
#include "support/eventually.h"
#include "support/frames.h"

namespace whet::test {
namespace {

using ::testing::ElementsAre;

Frame flat_frame(int width, int height, int luma) {
  return painted_frame(Channels::kYuv, {.width = width, .height = height},
                       [luma](int plane, int /*x*/, int /*y*/) { return plane == 0 ? luma : 128; });
}

class BeingACamera : public ::testing::Test {
 protected:
  [[nodiscard]] bool shows(int x, int y, int luma) const {
    return eventually([&] { return reader.seen().pictures > 0 && std::abs(reader.seen().luma(x, y) - luma) <= 1; });
  }

  CallReader reader;
  std::vector<std::string> failures;
  VirtualCamera camera{reader.outlet(), [this](const std::string& message) { failures.push_back(message); }};
};

TEST_F(BeingACamera, RepeatsTheLastFrameAndNeverChangesItsSize) {
  camera.expect_rate({.numerator = 100});
  camera.write(flat_frame(65, 32, 200));
  ASSERT_TRUE(eventually([&] { return reader.seen().pictures > 5; }));
  EXPECT_EQ(reader.seen().luma(63, 31), 200);

  camera.write(flat_frame(128, 128, 90));
  ASSERT_TRUE(shows(32, 16, 90));
  EXPECT_EQ(reader.seen().luma(0, 16), 16);

  camera.write({});
  ASSERT_TRUE(eventually([&] { return reader.seen().is_black(); }));
  EXPECT_THAT(reader.seen().modes, ElementsAre(OutletMode{64, 32, {100}}));
  EXPECT_EQ(reader.seen().last.size(), 64 * 32 * 2);
}

TEST_F(BeingACamera, KeepsToAModeThatAReaderAlreadyHolds) {
  reader.held_mode = {32, 16, {30}};
  camera.write(flat_frame(64, 32, 200));
  ASSERT_TRUE(shows(31, 15, 200));
  EXPECT_EQ(reader.seen().last.size(), 32 * 16 * 2);
}

TEST_F(BeingACamera, OffersSquarePixelsAndARateThatCallsAccept) {
  Frame frame = flat_frame(48, 32, 200);
  frame.pixel_aspect = {4, 3};
  camera.expect_rate({.numerator = 1});
  camera.write(frame);
  camera.finish({});
  EXPECT_THAT(reader.seen().modes, ElementsAre(OutletMode{64, 32, {30}}));
  EXPECT_EQ(reader.seen().pictures, 1);
  EXPECT_FALSE(reader.seen().is_open);
}

TEST_F(BeingACamera, CountsTheDelayFromTheCapture) {
  Frame frame = flat_frame(16, 16, 200);
  frame.captured = steady_seconds() - 5;
  EXPECT_EQ(camera.delay(), std::nullopt);
  camera.write(frame);
  camera.finish({});
  EXPECT_GT(camera.delay(), 5);
  EXPECT_LT(camera.delay(), steady_seconds() - frame.captured);
}

TEST_F(BeingACamera, ReportsAFailureOnceAndLetsTheDeviceGo) {
  reader.is_broken = true;
  camera.write(flat_frame(16, 16, 200));
  ASSERT_TRUE(eventually([&] { return !reader.seen().is_open; }));
  camera.write(flat_frame(16, 16, 200));
  camera.finish({});
  EXPECT_THAT(failures, ElementsAre("the device has gone"));
}

TEST(Loopback, EachRefusalHasItsRemedy) {
  FakeDriver driver;
  EXPECT_THAT([&] { open_loopback(driver.path()); }, fails_with("is a real device", "modprobe v4l2loopback"));
  EXPECT_THAT([&] { open_loopback(driver.path() + "9"); },
              fails_with("no such virtual camera",
                         std::filesystem::exists("/sys/module/v4l2loopback") ? "modprobe -r" : "v4l2loopback-dkms"));
  EXPECT_THAT([&] { open_first_free_loopback({driver.path()}); }, fails_with("no virtual camera", "exclusive_caps=1"));

  driver.name = "v4l2 loopback";
  EXPECT_THAT([&] { open_first_free_loopback({driver.path()}); }, fails_with("another program feeds it", "fuser -v"));
  driver.capabilities = 0;
  EXPECT_THAT([&] { open_loopback(driver.path()); }, fails_with("stuck", "modprobe -r"));
}

TEST(Loopback, AnIdleOneThatKeepsItsFormatIsFedThoughItCallsItselfACamera) {
  FakeDriver driver;
  driver.name = "v4l2 loopback";
  driver.keeps_format = true;
  EXPECT_NO_THROW(open_loopback(driver.path()));
  driver.busy = true;
  EXPECT_THAT([&] { open_loopback(driver.path()); }, fails_with("another program feeds it"));
}

TEST(Loopback, WarnsOfOneThatChromiumSkips) {
  FakeDriver driver;
  driver.name = "v4l2 loopback";
  driver.capabilities |= V4L2_CAP_VIDEO_OUTPUT;
  EXPECT_THAT(open_loopback(driver.path())->warning(), ::testing::HasSubstr("exclusive_caps=1"));
  driver.capabilities &= ~V4L2_CAP_VIDEO_CAPTURE;
  EXPECT_EQ(open_loopback(driver.path())->warning(), "");
}

TEST(Loopback, HasOneProducerAndIsThenNoCameraForWhetItself) {
  FakeDriver driver;
  driver.name = "v4l2 loopback";
  driver.capabilities |= V4L2_CAP_VIDEO_OUTPUT;
  auto first = open_first_free_loopback({driver.path() + "9", driver.path()});
  EXPECT_THAT([&] { open_loopback(driver.path()); }, fails_with("another program feeds it"));
  EXPECT_THAT(cameras_among({driver.path()}), ::testing::IsEmpty());
  first.reset();
  EXPECT_EQ(cameras_among({driver.path()}).size(), 1);
}

TEST(Loopback, TakesTheSizeThatTheDeviceAnswersButNoOtherFormat) {
  FakeDriver driver;
  driver.name = "v4l2 loopback";
  driver.capabilities = V4L2_CAP_VIDEO_OUTPUT;
  EXPECT_THAT([&] { open_loopback(driver.path())->start({64, 32, {30}}); }, fails_with("another program's format"));
  driver.format.pixelformat = V4L2_PIX_FMT_YUYV;
  EXPECT_EQ(open_loopback(driver.path())->start({64, 32, {30}}), (OutletMode{160, 120, {30}}));
}

TEST(PipeWireCamera, StatesItsColoursAndAWholeRate) {
  const AudioServer server;
  const TemporaryFolder folder;
  const std::unique_ptr<Outlet> outlet = open_outlet("pipewire");
  EXPECT_EQ(outlet->start({64, 32, {30'000, 1001}}).rate, Rational{30});
  const auto offer = [&] { return run_in(folder, "pw-cli enum-params whet-camera EnumFormat").out; };
  EXPECT_TRUE(eventually([&] { return offer().find("colorMatrix") != std::string::npos; }));
  EXPECT_THAT(offer(), ::testing::AllOf(::testing::HasSubstr("colorRange"), ::testing::HasSubstr("30/1")));
}

TEST(PipeWireCamera, OneReaderAfterAnotherGetsThePicture) {
  const AudioServer server;
  const TemporaryFolder folder;
  VirtualCamera camera(open_outlet("pipewire"), [](const std::string& message) { ADD_FAILURE() << message; });
  for (const int luma : {200, 90}) {
    camera.write(flat_frame(64, 32, luma));
    ASSERT_TRUE(eventually([&] { return run_in(folder, "pw-link --output | grep -i whet").status == 0; }));
    const std::string got = run_in(folder,
                                   "timeout 60 gst-launch-1.0 -q pipewiresrc target-object=whet-camera num-buffers=3 "
                                   "always-copy=true ! video/x-raw ! fdsink sync=false")
                                .out;
    ASSERT_EQ(got.size(), 3 * 64 * 32 * 2);
    EXPECT_EQ(static_cast<std::uint8_t>(got[got.size() - 2]), luma);
  }
}

}  // namespace
}  // namespace whet::test
