// The third job: trim and export a clip.
#include <QApplication>
#include <QLabel>
#include <QScreen>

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

  open_export_dialog();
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
  open_export_dialog();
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

TEST_F(WindowTest, TheExportDialogShowsAProblemWholeAndFitsTheScreen) {
  start();
  open_clip();
  open_export_dialog();
  EXPECT_EQ(QApplication::activeModalWidget()->focusWidget(), control("Save as"));
  type_into("Save as", QString(120, 'x') + "/clip.mp4");
  const auto* problem = qobject_cast<QLabel*>(control("Problem"));
  const QWidget* dialog = problem->window();
  EXPECT_THAT(problem->text().toStdString(), ::testing::StartsWith("There is no folder"));
  EXPECT_GE(problem->height(), problem->heightForWidth(problem->width()));
  EXPECT_GE(problem->width(), problem->minimumSizeHint().width());
  EXPECT_TRUE(dialog->rect().contains(problem->geometry()));
  EXPECT_TRUE(dialog->screen()->availableGeometry().contains(dialog->rect()));
}

TEST_F(WindowTest, TheExportDialogEstimatesAndRemembersItsChoices) {
  start();
  open_clip();
  pick("Upscale", "2×");
  std::filesystem::create_directory(folder / "results");
  open_export_dialog();
  pick("Format", "WEBM (VP9");
  pick("Size", "At most 720p");
  pick("Encoding speed", "Fast");
  control("Rate factor")->setProperty("value", 55);
  const auto estimate = [&] { return control("Estimate")->property("text").toString(); };
  ASSERT_TRUE(until([&] { return estimate().contains(" kB, in "); }));
  EXPECT_THAT(estimate().toStdString(), ::testing::StartsWith("320×240"));
  type_into("Save as", "results/big.webm");
  ASSERT_TRUE(notifies("Exported")) << notices();
  EXPECT_EQ(test::read_all(folder / "results/big.webm").at(0).width(), 320);
  EXPECT_EQ(workspace->exporter.tasks().at(0).settings->job.encoding.crf, 55);

  start();
  session().open(folder / "clip.mp4");
  ASSERT_TRUE(until([&] { return session().has_timeline(); }));
  open_export_dialog();
  EXPECT_EQ(control("Save as")->property("text").toString().toStdString(), folder / "results/clip-sharpened.webm");
  EXPECT_EQ(control("Rate factor")->property("value"), 55);
  EXPECT_EQ(control("Encoding speed")->property("currentText"), "Fast");
  EXPECT_EQ(control("Size")->property("currentText"), "As in the preview");
  EXPECT_TRUE(estimate().startsWith("160×120"));
}

TEST_F(WindowTest, ADestinationSetsTheDetailsAndIsRemembered) {
  start();
  open_clip();
  open_export_dialog();
  const auto text_of = [&](const char* name) { return control(name)->property("text").toString().toStdString(); };
  click("Edit further");
  EXPECT_EQ(text_of("Save as"), folder / "clip-sharpened.mov");
  EXPECT_EQ(find_control("At most"), nullptr);
  click("Fit a size");
  type_into("At most", "plenty");
  EXPECT_THAT(text_of("Problem"), ::testing::HasSubstr("25MB"));
  pick("View", "Wipe");
  click("Details");
  type_into("At most", "20 kB");
  ASSERT_TRUE(notifies("Exported")) << notices();
  EXPECT_LE(std::filesystem::file_size(folder / "clip-sharpened.mp4"), 20'000);

  start();
  session().open(test::make_clip(folder, "deep.mkv", test::kScene + "-c:v ffv1 -pix_fmt yuv420p10le"));
  ASSERT_TRUE(until([&] { return session().has_timeline(); }));
  press(Qt::Key_E, Qt::ControlModifier);
  ASSERT_TRUE(until([&] { return find_control("At most") != nullptr; }));
  EXPECT_EQ(text_of("At most"), "20 kB");
  EXPECT_EQ(text_of("Details"), "Details: MP4 (H.264)");
}

TEST_F(WindowTest, TheSizeAndTheViewThatAnEarlierReleaseRememberedAreNotUsed) {
  start();
  workspace->preferences.set("export", QJsonObject{{"size", "1080p"}, {"view", "side-by-side"}});
  std::filesystem::create_directory(folder / "photos");
  drop({test::make_clip(folder, "photos/a.png", test::kScene + "-frames 1"),
        test::make_clip(folder, "photos/b.png", test::kScene + "-frames 1")});
  click("Export");
  ASSERT_TRUE(notifies("2 done")) << notices();
  EXPECT_EQ(QImage(qt(folder / "photos/sharpened/a.png")).size(), QSize(160, 120));
}

TEST_F(WindowTest, DeinterlacingIsChosenForOneInputAndKeepsItsMarks) {
  start();
  open_clip();
  workspace->timeline.set_marks({.in = 0.2});
  session().set_deinterlace(Deinterlace::kOn);
  EXPECT_EQ(workspace->suggest_export().source.deinterlace, Deinterlace::kOn);
  EXPECT_EQ(workspace->timeline.marks().in, 0.2);
  session().open("demo");
  EXPECT_EQ(session().source_options().deinterlace, Deinterlace::kAuto);
  EXPECT_EQ(workspace->timeline.marks(), Marks());
}

TEST_F(WindowTest, OneNoticeShowsAtATimeAndNoneIsLost) {
  start();
  for (const char* text : {"first", "second", "third"}) workspace->events.report_error(text);
  const auto shown = [&] {
    QStringList texts;
    for (const char* text : {"first", "second", "third"}) {
      if (find_control(text) != nullptr) texts << text;
    }
    return texts.join(' ');
  };
  EXPECT_EQ(shown(), "third");
  EXPECT_EQ(control("Show the next message")->property("text"), "2 more");
  click("Show the next message");
  EXPECT_EQ(shown(), "second");
  click("Dismiss");
  EXPECT_EQ(shown(), "first");
}

TEST_F(WindowTest, AnAnimationThatIsNamedLikeAStillIsTrimmedLikeAClip) {
  start();
  test::ffmpeg(folder, test::kScene + "-f apng moving.png");
  session().open(folder / "moving.png");
  ASSERT_TRUE(until([&] { return session().has_timeline(); }));
  workspace->timeline.set_marks({.in = 0.6});
  open_export_dialog();
  type_into("Save as", "end.mkv");
  ASSERT_TRUE(notifies("Exported")) << notices();
  EXPECT_EQ(test::read_all(folder / "end.mkv").size(), 10);
}

TEST(Forecast, IsGivenInRoundNumbers) {
  EXPECT_EQ(describe_bytes(1'234'567), "1.2 MB");
  EXPECT_EQ(describe_bytes(456e6), "460 MB");
  EXPECT_EQ(describe_bytes(999e6), "1.0 GB");
  EXPECT_EQ(describe_wait(43), "45 seconds");
  EXPECT_EQ(describe_wait(9000), "2.5 hours");
}

TEST_F(WindowTest, ADroppedFilePlaysAndTheSeekBarMovesIt) {
  start();
  drop({test::make_clip(folder, "clip.mp4")});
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
  EXPECT_TRUE(workspace->timeline.looping());
  EXPECT_EQ(notices(), "");
}

}  // namespace whet::ui
