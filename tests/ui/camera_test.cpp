// The first job: tune and record a live source.
#include <QSlider>
#include <mutex>

#include "pipeline/playback/fake_sources.h"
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
              return std::make_unique<test::FakeCamera>(plugged, options.camera.width > 0 ? options.camera.width : 96);
            },
        .cameras =
            [this] {
              return plugged ? std::vector<Camera>{{device(), "usb-1", "Desk camera"}} : std::vector<Camera>();
            },
        .modes = [](auto&&...) { return std::vector<CameraMode>{{"mjpeg", 96, 64, {50}}, {"mjpeg", 128, 64, {50}}}; },
        .controls =
            [this](auto&&...) {
              return std::vector<CameraControl>{{.id = 7, .name = "Focus", .maximum = 255, .value = focus}};
            },
        .set_control = [this](const std::string& /*device*/, std::uint32_t /*id*/, int value) { focus = value; },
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
};

TEST_F(CameraTest, TuneRecordAndTakeASnapshot) {
  click("Desk camera");
  ASSERT_TRUE(shows_result_of("um"));
  type_into("Gain value", "4");
  ASSERT_TRUE(shows_result_of("um=gain=4"));
  ASSERT_TRUE(until([&] { return workspace->captures.can_record(); }));

  click("Record");
  ASSERT_TRUE(until([&] { return session().status().recording; }));
  ASSERT_TRUE(shows_more_frames(10));
  click("Unsharp mask", 1);
  ASSERT_TRUE(shows_result_of("none"));
  ASSERT_TRUE(shows_more_frames(10));
  press(Qt::Key_R);
  ASSERT_TRUE(notifies("Recorded"));
  const std::vector<Frame> frames = test::read_all(capture_ending(".mp4"));
  ASSERT_GE(frames.size(), 12);
  const auto gradient = [](const Frame& frame) { return SharpnessMeter().measure(frame.planes[0]).gradient; };
  EXPECT_GT(gradient(frames.front()), 1.3 * gradient(frames.back()));

  press(Qt::Key_Z, Qt::ControlModifier);
  ASSERT_TRUE(until([&] { return !session().status().recording; }));
  press(Qt::Key_Space);
  ASSERT_TRUE(until([&] { return !session().status().playing; }));
  ASSERT_TRUE(shows_result_of("um=gain=4"));
  press(Qt::Key_S);
  ASSERT_TRUE(notifies(".png"));
  EXPECT_TRUE(test::planes_agree(test::read_all(capture_ending(".png")).at(0).planes[0],
                                 session().preview()->result.planes[0]));
}

TEST_F(CameraTest, ItComesBackUnderAnotherNumberWithItsSettings) {
  press(Qt::Key_K, Qt::ControlModifier);
  turn_to_camera_tab();
  pick("Camera mode", "128×64");
  ASSERT_TRUE(until([&] { return session().preview() && session().preview()->original.width() == 128; }));
  turn_to_camera_tab();
  QTest::keyClick(control("Focus"), Qt::Key_End);
  ASSERT_TRUE(until([&] { return focus == 255; }));
  press(Qt::Key_R);
  ASSERT_TRUE(until([&] { return session().status().recording; }));
  ASSERT_TRUE(shows_more_frames(5));

  unplug();
  ASSERT_TRUE(notifies("unplugged"));
  ASSERT_TRUE(notifies("Recorded"));
  EXPECT_GE(test::read_all(capture_ending(".mp4")).size(), 5);
  EXPECT_TRUE(until([&] { return workspace->cameras.all().empty(); }));

  plug_in("video2");
  ASSERT_TRUE(shows_more_frames(3));
  EXPECT_EQ(focus, 255);
  EXPECT_THAT(notices(), ::testing::Not(::testing::HasSubstr("unplugged")));

  focus = 0;
  start_with_camera();
  click("Desk camera");
  ASSERT_TRUE(shows_more_frames(1));
  EXPECT_EQ(focus, 255);
  EXPECT_EQ(session().preview()->original.width(), 128);
}

TEST_F(CameraTest, ABusyCameraSaysSoAndCanBeTriedAgain) {
  busy = true;
  click("Desk camera");
  ASSERT_TRUE(notifies("close the other program"));
  busy = false;
  click("Try again");
  EXPECT_TRUE(shows_more_frames(2));
  EXPECT_EQ(notices(), "");
}

}  // namespace whet::ui
