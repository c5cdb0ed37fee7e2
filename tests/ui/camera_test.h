// A window with a camera that can be unplugged, and a meeting program that reads Whet.
#pragma once

#include <linux/videodev2.h>

#include <mutex>

#include "pipeline/playback/fake_sources.h"
#include "support/call_reader.h"
#include "window_test.h"

namespace whet::ui {

class CameraTest : public WindowTest {
 protected:
  void SetUp() override {
    std::filesystem::create_directory(folder / "dev");
    plug_in("video0");
    start_with_camera();
  }
  void TearDown() override { quit(); }

  void start_with_camera() {
    const InputAccess access{
        .open =
            [this](const std::string& input, const SourceOptions& options) {
              if (busy) throw CameraError(CameraError::Cause::kBusy, "the camera is busy; close the other program");
              EXPECT_EQ(input, device());
              auto camera =
                  std::make_unique<test::FakeCamera>(plugged, options.camera.width > 0 ? options.camera.width : 96);
              if (trades_rate == 1) camera->slow_down();
              if (view) camera->point_at(*view);
              return camera;
            },
        .cameras =
            [this] {
              return plugged ? std::vector<Camera>{{device(), "usb-1", "Desk camera"}} : std::vector<Camera>();
            },
        .modes = [](auto&&...) { return std::vector<CameraMode>{{"mjpeg", 96, 64, {50}}, {"mjpeg", 128, 64, {50}}}; },
        .controls =
            [this](auto&&...) {
              std::vector<CameraControl> controls{
                  {.id = 7, .name = "Focus", .maximum = 255, .value = focus, .active = !autofocus},
                  {.id = 3,
                   .name = "Autofocus",
                   .kind = CameraControl::Kind::kSwitch,
                   .maximum = 1,
                   .initial = 1,
                   .value = autofocus},
                  {.id = V4L2_CID_EXPOSURE_AUTO_PRIORITY,
                   .name = "Dynamic frame rate",
                   .kind = CameraControl::Kind::kSwitch,
                   .maximum = 1,
                   .value = trades_rate}};
              if (backlight >= 0) {
                controls.push_back({.id = V4L2_CID_BACKLIGHT_COMPENSATION,
                                    .name = "Backlight compensation",
                                    .maximum = 2,
                                    .value = backlight});
              }
              return controls;
            },
        .set_control =
            [this](const std::string& /*device*/, std::uint32_t id, int value) {
              if (id == 7 && autofocus != 0) throw Error("the focus is locked");
              std::atomic<int>& exposure = id == V4L2_CID_BACKLIGHT_COMPENSATION ? backlight : trades_rate;
              (id == 7 ? focus : id == 3 ? autofocus : exposure) = value;
            },
        .open_outlet =
            [this](const std::string& output) {
              if (output == kFirstFreeLoopback && !has_loopback)
                throw Error(Remedy::kPipeWire, "there is no virtual camera");
              return reader.outlet();
            },
        .folder = qt(folder / "dev")};
    start({.chain = parse_chain("um"), .access = access});
    ASSERT_TRUE(until([&] { return !workspace->cameras.all().empty(); }));
  }

  std::string device() {
    const std::scoped_lock lock(mutex);
    return node;
  }

  void plug_in(const std::string& name) {
    const std::scoped_lock lock(mutex);
    focus = 0;
    plugged = true;
    node = folder.write("dev/" + name, "");
  }

  void unplug() {
    plugged = false;
    std::filesystem::remove(device());
  }

  [[nodiscard]] bool shows_more_frames(int count) const {
    return until([&, enough = session().counts().shown + count] { return session().counts().shown >= enough; });
  }

  std::string capture_ending(const std::string& extension) const {
    for (const std::string& name : folder.names()) {
      if (name.ends_with(extension)) return folder / name;
    }
    return {};
  }

  void start_recording() const {
    ASSERT_TRUE(until([&] { return workspace->captures.can_record(); }));
    click("Record");
    ASSERT_TRUE(until([&] { return session().status().recording; }));
  }

  void turn_to_camera_tab() const {
    ASSERT_TRUE(
        until([&] { return workspace->cameras.active() && session().preview() && workspace->captures.can_record(); }));
    QTest::keyClick(control("Side panel"), Qt::Key_Right);
  }

  std::mutex mutex;
  std::string node;
  std::atomic<bool> plugged = false;
  std::atomic<bool> busy = false;
  std::atomic<int> focus = 0;
  std::atomic<int> autofocus = 0;
  std::atomic<int> trades_rate = 0;
  std::atomic<int> backlight = -1;  // below 0, it has no such control
  std::optional<Frame> view;        // set before the camera is opened
  std::atomic<bool> has_loopback = true;
  test::CallReader reader;
};

}  // namespace whet::ui
