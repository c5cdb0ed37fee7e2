// The first job: tune and record a live source.
#include "camera_test.h"

#include "light/rooms.h"

namespace whet::ui {

TEST_F(CameraTest, TuneRecordAndTakeASnapshot) {
  click("Desk camera");
  ASSERT_TRUE(shows_result_of("um"));
  type_into("Gain value", "4");
  ASSERT_TRUE(shows_result_of("um=gain=4"));

  start_recording();
  ASSERT_TRUE(shows_more_frames(10));
  click("Unsharp mask", 1);
  ASSERT_TRUE(shows_result_of("none"));
  ASSERT_TRUE(shows_more_frames(10));
  click("Stop");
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
  const std::size_t files = folder.names().size();
  click("Save the comparison too");
  EXPECT_TRUE(until([&] { return folder.names().size() > files; }));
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

TEST_F(CameraTest, ResettingWritesAControlBeforeTheSwitchThatLocksIt) {
  focus = 200;
  click("Desk camera");
  turn_to_camera_tab();
  workspace->cameras.reset_controls();
  EXPECT_TRUE(until([&] { return autofocus == 1; }));
  EXPECT_EQ(focus, 0);
  EXPECT_EQ(notices(), "");
}

TEST_F(CameraTest, OneThatTradesFrameRateForLightSaysSoAndOffersTheControl) {
  trades_rate = 1;
  click("Desk camera");
  ASSERT_TRUE(notifies("slowed to 5 frames a second"));
  click("Keep the full rate");
  EXPECT_TRUE(until([&] { return trades_rate == 0; }));
  ASSERT_TRUE(shows_more_frames(20));
  EXPECT_EQ(notices(), "");
  turn_to_camera_tab();
  EXPECT_LT(control("Dynamic frame rate")->y(), control("Autofocus")->y());
}

TEST_F(CameraTest, OneThatFacesAWindowOffersItsBacklightCompensation) {
  backlight = 0;
  view = test::rgb_frame(test::against_a_window(test::lit(test::room(), -3)));
  click("Desk camera");
  ASSERT_TRUE(notifies("dark against the light"));
  click("Compensate for backlight");
  EXPECT_TRUE(until([&] { return backlight == 2; }));
}

TEST_F(CameraTest, OneInADimRoomOffersToSlowDown) {
  view = test::rgb_frame(test::lit(test::room(), -3));
  click("Desk camera");
  ASSERT_TRUE(notifies("The picture is dim"));
  click("Let it slow down");
  EXPECT_TRUE(until([&] { return trades_rate == 1; }));
}

TEST_F(CameraTest, AnotherInputAsksBeforeItEndsARecording) {
  click("Desk camera");
  start_recording();
  press(Qt::Key_D, Qt::ControlModifier);
  click("Cancel");
  ASSERT_TRUE(shows_more_frames(3));
  EXPECT_TRUE(session().status().recording);
  session().close();
  click("End the recording");
  EXPECT_TRUE(notifies("Recorded"));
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
