// Choosing the part of a clip, and of its picture.
#include <QImage>
#include <random>

#include "ui/picture/crop_geometry.h"
#include "ui/picture/navigation.h"
#include "window_test.h"

namespace whet::ui {
namespace {

void drag_within(QWidget* widget, const QPoint& from, const QPoint& to) {
  QTest::mousePress(widget, Qt::LeftButton, {}, from);
  QTest::mouseMove(widget, to);
  QTest::mouseRelease(widget, Qt::LeftButton, {}, to);
}

}  // namespace

TEST_F(WindowTest, WhatFollowsASeekAtOnceActsOnTheFrameThatWasSought) {
  start();
  open_clip();
  // No event is handled in between, so the picture on screen is the first frame throughout.
  session().player().seek(0.2);
  workspace->timeline.mark_in();
  session().player().seek(0.8);
  session().player().step(-2);
  workspace->timeline.mark_out();
  // Nor may a window that is busy miss the first of those frames.
  QTest::qSleep(300);
  ASSERT_TRUE(until([&] { return workspace->timeline.marks().out.has_value(); }));
  EXPECT_NEAR(workspace->timeline.marks().in, 0.2, 1e-6);
  EXPECT_NEAR(*workspace->timeline.marks().out, 0.76, 1e-6);

  session().player().seek(0.4);
  workspace->timeline.mark_in();
  session().open("demo");
  ASSERT_TRUE(until([&] { return session().preview().has_value(); }));
  EXPECT_EQ(workspace->timeline.marks(), Marks());
}

TEST_F(WindowTest, DraggedMarksSettleOnFramesAndNeverCross) {
  start();
  open_clip();
  QWidget* bar = control("Position");
  const auto at = [&](double part) { return QPoint(static_cast<int>(9 + part * (bar->width() - 18)), 3); };
  const auto marks_are = [&](int first, std::optional<int> past_last) {
    return until([&] {
      const Marks& marks = workspace->timeline.marks();
      return std::abs(marks.in * 25 - first) < 1e-6 &&
             std::abs(marks.out.value_or(0) * 25 - past_last.value_or(0)) < 1e-6;
    });
  };
  drag_within(bar, at(0), at(0.3));
  EXPECT_TRUE(marks_are(7, {}));
  EXPECT_TRUE(shows_frame(7));
  drag_within(bar, at(1), at(0.7));
  EXPECT_TRUE(marks_are(7, 18));
  drag_within(bar, at(0.28), at(0.9));
  EXPECT_TRUE(marks_are(17, 18));
  drag_within(bar, at(0.72), at(1.1));
  EXPECT_TRUE(marks_are(17, {}));
}

TEST_F(WindowTest, ADrawnCropIsExportedAndStaysWithItsInput) {
  start({.chain = parse_chain("um"), .view = View::kResult});
  open_clip();
  const Frame whole = session().preview()->result;
  const auto at = [&](double x, double y) {
    return (to_screen(wanted_placement(*workspace).panes.at(0), {x, y}) / window->devicePixelRatioF()).toPoint();
  };
  const auto shows_width = [&](int width) {
    return until([&] { return session().preview()->result.width() == width; });
  };
  press(Qt::Key_C, Qt::ShiftModifier);
  drag_within(control("Crop area"), at(100, 90), at(20, 30));
  drag_within(control("Crop area"), at(100, 60), at(120, 70));
  press(Qt::Key_Down);
  press(Qt::Key_Return);
  const Rect wanted{20, 38, 100, 60};
  ASSERT_EQ(workspace->document.crop(), wanted);
  ASSERT_TRUE(shows_width(100));

  press(Qt::Key_C, Qt::ShiftModifier);
  ASSERT_TRUE(shows_width(160));
  pick("Shape", "1:1");
  EXPECT_EQ(control("Crop size")->property("text"), "120×120");
  press(Qt::Key_Escape);
  ASSERT_TRUE(shows_width(100));

  open_export_dialog();
  type_into("Save as", "part.y4m");
  ASSERT_TRUE(notifies("Exported")) << notices();
  EXPECT_TRUE(test::planes_agree(test::read_all(folder / "part.y4m").at(0).planes[0], whole.planes[0].crop(wanted)));

  pick("Preset", "Auto");
  EXPECT_EQ(workspace->document.crop(), wanted);
  workspace->document.replace(parse_chain("scale=factor=0.5"));
  EXPECT_FALSE(workspace->document.crop());
  workspace->document.undo();
  EXPECT_EQ(workspace->document.crop(), wanted);
  session().close();
  workspace->document.undo();
  EXPECT_EQ(format_chain(workspace->document.applied()), "um");
}

TEST_F(WindowTest, ACropIsUpscaledToTheSizeAndOutlivesAChangeOfIt) {
  start({.chain = parse_chain("upscale=width=320:height=240:fit=up:effort=fast"), .view = View::kResult});
  open_clip();
  const auto shows = [&](int width, int height) {
    return until([&] {
      const Frame& result = session().preview()->result;
      return result.width() == width && result.height() == height;
    });
  };
  press(Qt::Key_C, Qt::ShiftModifier);
  ASSERT_TRUE(shows(160, 120));
  pick("Shape", "1:1");
  press(Qt::Key_Return);
  EXPECT_EQ(workspace->document.crop(), (Rect{20, 0, 120, 120}));
  EXPECT_TRUE(shows(240, 240));
  EXPECT_THAT(session().preview()->stages.at(workspace->document.place_in_applied(0)).summary,
              testing::HasSubstr("to 240×240"));
  pick("Upscale", "To 720p");
  EXPECT_TRUE(shows(720, 720));
  pick("Upscale", "Off");
  EXPECT_TRUE(shows(120, 120));
}

TEST(CropGeometry, AnyDragStaysInsideKeepsItsShapeAndSplitsNoChroma) {
  std::mt19937 random(1);
  const auto pick = [&](int least, int most) { return std::uniform_int_distribution(least, most)(random); };
  for (int round = 0; round < 2000; ++round) {
    const FrameFormat picture{.width = pick(1, 300), .height = pick(1, 300), .chroma_shift_x = pick(0, 2)};
    const QRect whole(0, 0, picture.width, picture.height);
    const CropRules rules{.picture = whole.size(), .shape = pick(0, 3) / 2.0};
    const auto edges = Qt::Edges::fromInt(pick(0, 2) * Qt::LeftEdge + std::array{0, 1, 8}.at(pick(0, 2)));
    const QRectF box = drag_crop(reshape_crop(whole, rules), edges, QPoint(pick(-50, 350), pick(-50, 350)), rules);
    ASSERT_TRUE(rules.shape == 0 || std::abs(box.width() - box.height() * rules.shape) < 1e-6) << round;
    const Rect kept = settle_crop(box, picture);
    ASSERT_TRUE(whole.contains(QRect(kept.x, kept.y, kept.width, kept.height))) << round;
    ASSERT_EQ(kept.x % (1 << picture.chroma_shift_x), 0);
  }
}

TEST_F(WindowTest, ASnapshotCanBeOfTheComparison) {
  start({.chain = parse_chain("um=gain=3"), .view = View::kResult});
  open_clip();
  const auto snapshot = [&](Qt::KeyboardModifiers modifiers) {
    press(Qt::Key_S, modifiers);
    EXPECT_TRUE(notifies("Saved"));
    const QString path = qt(notices()).mid(6);
    press(Qt::Key_Escape);
    return QImage(path).convertToFormat(QImage::Format_Grayscale8);
  };
  const QImage result = snapshot({});
  const QImage both = snapshot(Qt::ShiftModifier);
  ASSERT_EQ(both.size(), QSize(320, 120));
  const QRect below_the_labels(4, 60, 152, 60);
  EXPECT_EQ(both.copy(below_the_labels.translated(160, 0)), result.copy(below_the_labels));
  EXPECT_NE(both.copy(below_the_labels), result.copy(below_the_labels));
}

TEST_F(WindowTest, ASnapshotOfHdrIsWhatTheWindowShowsAndIsNamedByItsChain) {
  start({.chain = parse_chain("um=gain=2"), .view = View::kResult});
  session().open(test::make_clip(folder, "hdr.mkv",
                                 "-f lavfi -i color=0x806050:s=160x120:d=0.2 -c:v ffv1 -pix_fmt yuv420p10le "
                                 "-color_trc smpte2084 -color_primaries bt2020 -colorspace bt2020nc"));
  ASSERT_TRUE(until([&] { return session().status().ended && !session().preview()->placement.panes.empty(); }));
  press(Qt::Key_S);
  ASSERT_TRUE(notifies("-um-gain-2.png"));
  const QColor saved = QImage(qt(notices()).mid(6)).pixelColor(80, 60);
  const Rect& pane = session().preview()->placement.panes.front().projection.target;
  const QColor shown(session().preview()->image.row(pane.y + pane.height / 2)[pane.x + pane.width / 2]);
  EXPECT_NEAR(saved.red(), shown.red(), 3);
  EXPECT_NEAR(saved.green(), shown.green(), 3);
  EXPECT_NEAR(saved.blue(), shown.blue(), 3);
}

}  // namespace whet::ui
