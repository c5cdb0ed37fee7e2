// The second job: compare two chains.
#include <QApplication>
#include <QWheelEvent>

#include "draw/display/display_converter.h"
#include "ui/picture/navigation.h"
#include "window_test.h"

namespace whet::ui {

class ComparingTest : public WindowTest {
 protected:
  void SetUp() override {
    start();
    open_clip();
    press(Qt::Key_P);
  }

  const PlacedPane& pane(std::size_t index) const { return session().preview()->placement.panes.at(index); }

  // Waits until the preview on screen has the layout that was asked for.
  [[nodiscard]] bool settles() const {
    return until([&] {
      const auto corner = [](const PlacedPane& placed) { return std::pair(target_of(placed), to_picture(placed, {})); };
      return std::ranges::equal(wanted_placement(*workspace).panes, session().preview()->placement.panes, {}, corner,
                                corner);
    });
  }

  // Below the labels, each pixel of `frame` is one pixel of the screen.
  [[nodiscard]] bool paints_exactly(std::size_t index, const Frame& frame) const {
    ScreenImage expected(frame.width(), frame.height());
    DisplayConverter().draw(frame, {.target = {0, 0, frame.width(), frame.height()}}, expected);
    const QImage painted = control("Picture")->grab().toImage().copy(target_of(pane(index)));
    if (painted.size() != QSize(frame.width(), frame.height())) return false;
    for (int y = 80; y < frame.height(); ++y) {
      for (int x = 0; x < frame.width(); ++x) {
        if (painted.pixel(x, y) != expected.row(y)[x]) return false;
      }
    }
    return true;
  }

  QPoint in_widget(const QPointF& in_picture, std::size_t index = 0) const {
    return (to_screen(pane(index), in_picture) / window->devicePixelRatioF()).toPoint();
  }
};

TEST_F(ComparingTest, PinOneChainAndCompareAnotherPixelForPixel) {
  click("Pin as A");
  type_into("Gain value", "3");
  press(Qt::Key_Escape);
  click("1:1");
  ASSERT_TRUE(shows_result_of("um=gain=3"));
  ASSERT_TRUE(settles());
  const Frame original = session().preview()->original;
  const Frame a = ChainRunner(parse_chain("um")).run(original);
  const Frame b = session().preview()->result;
  EXPECT_EQ(pane(0).label, "A: um");
  EXPECT_EQ(pane(1).label, "B: um=gain=3");
  EXPECT_TRUE(paints_exactly(0, a));
  EXPECT_TRUE(paints_exactly(1, b));
  EXPECT_FALSE(paints_exactly(1, a));

  QTest::keyPress(window->windowHandle(), Qt::Key_C);
  EXPECT_TRUE(until([&] { return paints_exactly(1, original); }));
  QTest::keyRelease(window->windowHandle(), Qt::Key_C);
  EXPECT_TRUE(until([&] { return paints_exactly(1, b); }));

  const auto gradient = [](const Frame& frame) { return SharpnessMeter().measure(frame.planes[0]).gradient; };
  EXPECT_TRUE(until([&] {
    const auto& entries = workspace->metrics.entries();
    return !entries.empty() && entries.back().measurement.before.gradient == gradient(a) &&
           entries.back().measurement.after.gradient == gradient(b);
  }));

  press(Qt::Key_4);
  EXPECT_TRUE(until([&] { return paints_exactly(0, difference_frame(a, b)); }));
  press(Qt::Key_1);
  click("Swap");
  EXPECT_EQ(chain(), "um");
  EXPECT_TRUE(until([&] { return paints_exactly(0, a); }));
}

TEST_F(ComparingTest, ZoomKeepsThePointUnderThePointerAndPanningMovesBothHalves) {
  ASSERT_TRUE(settles());
  const QPointF subject(100, 64);
  const QPoint pointer = in_widget(subject, 1);
  QWheelEvent wheel(pointer, {}, {}, {0, 120 * 4}, Qt::NoButton, {}, Qt::NoScrollPhase, false);
  QApplication::sendEvent(control("Picture"), &wheel);
  ASSERT_TRUE(settles());
  ASSERT_GE(session().preview()->placement.zoom, 12);
  EXPECT_LE((in_widget(subject, 1) - pointer).manhattanLength(), 4);

  const QPoint left_before = in_widget(subject, 0);
  drag(pointer, pointer - QPoint(30, 20));
  ASSERT_TRUE(settles());
  EXPECT_LE((in_widget(subject, 0) - left_before + QPoint(30, 20)).manhattanLength(), 2);
  EXPECT_EQ(pane(0).projection.across.origin, pane(1).projection.across.origin);
}

TEST_F(ComparingTest, DraggingMovesTheWipe) {
  press(Qt::Key_3);
  ASSERT_TRUE(settles());
  drag(in_widget({80, 60}), in_widget({40, 60}));
  ASSERT_TRUE(settles());
  EXPECT_NEAR(pane(1).projection.across.origin, 40, 0.5);
}

TEST_F(ComparingTest, ADraggedRegionIsMeasuredAndSavedAsCsv) {
  ASSERT_TRUE(settles());
  drag(in_widget({72, 60}, 1), in_widget({40, 20}, 1));
  const Rect region{40, 20, 32, 40};
  ASSERT_EQ(workspace->region.rect(), region);
  const auto& entries = workspace->metrics.entries();
  ASSERT_TRUE(until([&] { return !entries.empty() && entries.back().measurement.region == region; }));

  press(Qt::Key_M, Qt::ControlModifier);
  click("Save");
  ASSERT_TRUE(notifies("clip-sharpened.csv"));
  const std::string csv = folder.read("clip-sharpened.csv");
  const double gradient = SharpnessMeter().measure(session().preview()->result.planes[0].crop(region)).gradient;
  EXPECT_THAT(csv, ::testing::StartsWith("time,entropy1_before,entropy1,"));
  EXPECT_THAT(csv, ::testing::HasSubstr(fmt::format(",{:.6f},", gradient)));
  EXPECT_THAT(csv, ::testing::ContainsRegex(",40,20,32,40,original,\"um\"(,[0-9.]+){6}\n$"));
}

TEST_F(ComparingTest, TheGridShowsEveryPresetAtExactPixelsAndAClickChoosesOne) {
  click("Grid");
  const auto& presets = workspace->presets.entries();
  ASSERT_TRUE(until([&] { return session().preview()->grid.size() == presets.size() + 1; }));
  ASSERT_TRUE(settles());
  const Frame original = session().preview()->original;
  EXPECT_EQ(session().preview()->placement.zoom, 1);
  EXPECT_EQ(pane(0).label, "Original");
  for (std::size_t index = 0; index < presets.size(); ++index) {
    EXPECT_EQ(qt(pane(index + 1).label), presets[index].title());
    EXPECT_TRUE(test::planes_agree(session().preview()->grid[index + 1].picture.planes[0],
                                   ChainRunner(presets[index].preset.chain).run(original).planes[0]));
  }
  QTest::mouseClick(control("Picture"), Qt::LeftButton, {}, in_widget({80, 60}, 3));
  EXPECT_EQ(workspace->document.chain(), presets[2].preset.chain);
  press(Qt::Key_N, Qt::ShiftModifier);
  EXPECT_EQ(control("Preset")->property("currentText"), "Webcam");

  // A drag pans them all, and chooses none.
  zoom_to(*workspace, 8);
  ASSERT_TRUE(settles());
  const double left = pane(0).projection.across.origin;
  const QPoint grip = target_of(pane(5)).center() / 2;
  drag(grip, grip + QPoint(left > 8 ? 16 : -16, 0));
  ASSERT_TRUE(settles());
  EXPECT_NEAR(std::abs(pane(0).projection.across.origin - left), 4, 0.2);
  EXPECT_EQ(pane(5).projection.across.origin, pane(0).projection.across.origin);
  EXPECT_EQ(control("Preset")->property("currentText"), "Webcam");

  press(Qt::Key_2);
  EXPECT_TRUE(until([&] { return session().preview()->placement.panes.size() == 2; }));
  EXPECT_EQ(workspace->viewing.presentation().viewport.zoom, std::nullopt);
}

TEST_F(ComparingTest, TheGridVariesOneSliderAndIsSavedAsAPictureAPlotAndATable) {
  press(Qt::Key_6);
  ASSERT_TRUE(until([&] { return session().preview()->grid.size() == 6; }));
  press(Qt::Key_N);
  EXPECT_EQ(workspace->document.strength(), 1.5);
  workspace->document.undo();

  pick("What to compare", "Unsharp mask: radius");
  type_into("Values to compare", "1, 99");
  EXPECT_THAT(notices(), ::testing::HasSubstr("1 to 64"));
  type_into("Values to compare", "1 5");
  ASSERT_TRUE(until([&] { return workspace->assessment.of_pane("Radius 5 · um=radius=5") != nullptr; }));
  ASSERT_TRUE(settles());
  QTest::mouseClick(control("Picture"), Qt::LeftButton, {}, in_widget({80, 60}, 2));
  ASSERT_TRUE(shows_result_of("um=radius=5"));

  click("Save as a picture");
  ASSERT_TRUE(notifies("-grid.png"));
  const QSize sheet = QImage(qt(notices()).mid(6)).size();
  EXPECT_GT(sheet.width() * sheet.height(), 3 * 160 * 120);
  click("Save the plots");
  click("Save");
  ASSERT_TRUE(notifies(".svg"));
  // It was never played, and yet each curve has a point for all 25 frames.
  const std::string svg = folder.read("clip-sharpened.svg");
  EXPECT_THAT(svg, ::testing::ContainsRegex("(L[0-9. ]+){25}\"[^<]*<title>Radius 1 · um=radius=1<"));
  EXPECT_THAT(workspace->metrics.to_svg("live"), ::testing::HasSubstr(">Radius 5 · um=radius=5<"));
  EXPECT_THAT(workspace->metrics.to_csv(), ::testing::ContainsRegex("\"um=radius=1\"[^\n]*\n[^\n]*\"um=radius=5\""));

  // Its slider has gone.
  workspace->document.remove(0);
  EXPECT_EQ(control("What to compare")->property("currentText"), "Presets");
}

}  // namespace whet::ui
