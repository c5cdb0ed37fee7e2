// The third job: trim and export a clip.
#include <QApplication>
#include <QDropEvent>
#include <QMimeData>

#include "window_test.h"

namespace whet::ui {

TEST_F(WindowTest, ATrimmedExportHasTheFramesOfThePreview) {
  start({.chain = parse_chain("sdg,gck=frames=4:threshold=8,crop=x=8,reshuffle=frames=3")});
  open_clip();
  std::vector<Frame> previewed;
  for (int frame = 1; frame <= 13; ++frame) {
    press(Qt::Key_Period);
    ASSERT_TRUE(shows_frame(frame));
  }
  press(Qt::Key_O);
  for (int frame = 13; frame > 7; --frame) {
    previewed.insert(previewed.begin(), session().preview()->result);
    press(Qt::Key_Comma);
    ASSERT_TRUE(shows_frame(frame - 1));
  }
  previewed.insert(previewed.begin(), session().preview()->result);
  press(Qt::Key_I);

  press(Qt::Key_E, Qt::ControlModifier);
  pick("Format", "MKV (FFV1");
  click("Export");
  ASSERT_TRUE(notifies("Exported")) << notices();
  const std::vector<Frame> exported = test::read_all(folder / "clip-sharpened.mkv");
  ASSERT_EQ(exported.size(), previewed.size());
  for (std::size_t frame = 0; frame < exported.size(); ++frame) {
    for (int plane = 0; plane < 3; ++plane) {
      EXPECT_TRUE(test::planes_agree(exported[frame].planes.at(plane), previewed[frame].planes.at(plane)));
    }
  }
  EXPECT_THAT(test::ffprobe(folder, "clip-sharpened.mkv", "stream=codec_type", "a"), ::testing::HasSubstr("audio"));
}

TEST_F(WindowTest, AnExportAsksBeforeReplacingAndNeverReplacesItsInput) {
  start();
  open_clip();
  folder.write("clip-sharpened.mp4", "precious");
  press(Qt::Key_E, Qt::ControlModifier);
  pick("View", "Side by side");
  click("Export");
  click("Cancel");
  EXPECT_EQ(folder.read("clip-sharpened.mp4"), "precious");

  for (const char* refused : {"clip.mp4", "clip.doc", "absent/clip.mp4"}) {
    type_into("Save as", refused);
    ASSERT_EQ(QApplication::activeModalWidget()->windowTitle(), "Export");
    EXPECT_FALSE(workspace->exporter.running());
  }
  type_into("Save as", "clip-sharpened.mp4");
  click("Replace");
  ASSERT_TRUE(notifies("Exported")) << notices();
  EXPECT_EQ(test::read_all(folder / "clip-sharpened.mp4").at(24).width(), 320);
}

TEST_F(WindowTest, QuittingMidExportAsksAndCancellingLeavesNoFile) {
  start();
  const auto export_for_ages = [&] {
    workspace->exporter.start({.input = "demo",
                               .chain = parse_chain("pyramid,pyramid,mfb,mfb"),
                               .backend = Backend::kCpu,
                               .output = folder / "long.mkv",
                               .encoding = {.codec = Codec::kFfv1}});
  };
  export_for_ages();
  EXPECT_FALSE(window->close());
  click("Cancel");
  EXPECT_TRUE(workspace->exporter.running());
  press(Qt::Key_E, Qt::ControlModifier | Qt::ShiftModifier);
  EXPECT_TRUE(notifies("cancelled"));

  export_for_ages();
  window->close();
  click("Quit");
  EXPECT_TRUE(until([&] { return window->isHidden(); }));
  quit();
  EXPECT_THAT(folder.names(), ::testing::ElementsAre("settings"));
}

TEST_F(WindowTest, ADroppedFilePlaysAndTheSeekBarMovesIt) {
  start();
  QMimeData files;
  files.setUrls({QUrl::fromLocalFile(qt(test::make_clip(folder, "clip.mp4")))});
  QDragEnterEvent enter({300, 300}, Qt::CopyAction, &files, Qt::LeftButton, {});
  QDropEvent drop({300, 300}, Qt::CopyAction, &files, Qt::LeftButton, {});
  QApplication::sendEvent(window.get(), &enter);
  QApplication::sendEvent(window.get(), &drop);
  ASSERT_TRUE(until([&] { return session().status().ended; }));
  EXPECT_EQ(session().counts().shown + session().counts().dropped, 25);
  EXPECT_THAT(window->windowTitle().toStdString(), ::testing::StartsWith("clip.mp4"));

  QTest::mouseClick(control("Position"), Qt::LeftButton);
  EXPECT_TRUE(shows_frame(12));
}

TEST_F(WindowTest, AFileThatCannotBeOpenedIsNamedOnTheWelcomePage) {
  start();
  session().open(folder / "absent.mp4");
  EXPECT_TRUE(notifies("absent.mp4"));
  click("Play the demo");
  EXPECT_TRUE(until([&] { return session().preview().has_value(); }));
  EXPECT_TRUE(session().looping());
  EXPECT_EQ(notices(), "");
}

}  // namespace whet::ui
