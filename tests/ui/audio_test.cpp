// Hearing a clip, and recording with a microphone.
#include <QToolButton>

#include "camera_test.h"
#include "core/text.h"
#include "support/audio_server.h"
#include "support/lip_sync.h"

namespace whet::ui {

TEST_F(WindowTest, AClipIsHeardAtTheChosenVolumeWhichComesBack) {
  test::AudioServer server;
  plays_audio = true;
  start();
  press(Qt::Key_M, Qt::ControlModifier | Qt::ShiftModifier);
  open_clip();
  server.speaker_peak();
  press(Qt::Key_Space);
  ASSERT_TRUE(until([&] { return session().status().ended; }));
  EXPECT_EQ(server.speaker_peak(), 0);

  click("Mute");
  workspace->timeline.set_looping(true);
  press(Qt::Key_Space);
  EXPECT_TRUE(until([&] { return server.speaker_peak() > 2000; }));
  EXPECT_EQ(notices(), "");

  press(Qt::Key_Down, Qt::ControlModifier | Qt::ShiftModifier);
  start();
  EXPECT_EQ(workspace->volume.percent(), 95);
  quit();
}

TEST_F(WindowTest, WithNoAudioServerAClipPlaysAndThatIsSaidOnce) {
  plays_audio = true;
  start();
  int said = 0;
  workspace->events.notice.connect(window.get(),
                                   [&](const Notice& notice) { said += notice.text.contains("audio") ? 1 : 0; });
  open_clip();
  for (int round = 0; round < 2; ++round) {
    press(Qt::Key_Space);
    ASSERT_TRUE(until([&] { return session().status().playing; }));
    ASSERT_TRUE(until([&] { return session().status().ended; }));
  }
  EXPECT_EQ(said, 1);
  quit();
}

TEST_F(CameraTest, ARecordingTakesTheMicrophoneAndOutlivesIt) {
  quit();
  test::AudioServer server;
  server.hum();
  start_with_camera();
  click("Desk camera");
  ASSERT_TRUE(until([&] { return !workspace->microphones.all().empty(); }));
  QMenu* choices = qobject_cast<QToolButton*>(control("Microphone"))->menu();
  choices->popup({});
  ASSERT_EQ(choices->actions().back()->text(), "Desk");
  choices->setActiveAction(choices->actions().back());
  QTest::keyClick(choices, Qt::Key_Return);
  ASSERT_TRUE(until([&] {
    const QWidget* meter = find_control("Microphone level");
    return meter != nullptr && meter->accessibleDescription() == "-6 dB";
  }));

  start_recording();
  ASSERT_TRUE(shows_more_frames(30));
  server.unplug_microphone();
  ASSERT_TRUE(notifies("is unplugged"));
  ASSERT_TRUE(shows_more_frames(30));
  press(Qt::Key_R);
  ASSERT_TRUE(notifies("Recorded"));

  const std::string path = capture_ending(".mp4");
  const std::vector<float> samples = test::sound_in(folder, shell_quoted(path));
  EXPECT_GT(std::ranges::max(samples), 0.4);
  EXPECT_LT(std::ranges::max(std::span(samples).last(4800)), 0.01);
  EXPECT_NEAR(audio_seconds(std::ssize(samples) / 2), test::read_all(path).back().seconds(), 0.1);
  quit();
}

}  // namespace whet::ui
