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
      return std::ranges::equal(wanted_placement(session()).panes, session().preview()->placement.panes, {}, corner,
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
  EXPECT_EQ(pane(0).label, "A");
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
  ASSERT_EQ(session().region(), region);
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

}  // namespace whet::ui
