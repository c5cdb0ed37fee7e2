// Being the camera in a call.
#include <QClipboard>
#include <ranges>

#include "camera_test.h"

namespace whet::ui {

class CallTest : public CameraTest {
 protected:
  [[nodiscard]] bool keeps_flowing() const {
    return until([&, enough = reader.seen().pictures + 4] { return reader.seen().pictures >= enough; });
  }

  [[nodiscard]] bool call_shows_the_result() const {
    return until([&] {
      const test::CallReader::Seen seen = reader.seen();
      if (seen.pictures == 0 || !session().preview()) return false;
      const Plane& result = session().preview()->result.planes[0];
      return std::ranges::all_of(std::views::iota(0, result.width()), [&](int x) {
        return std::abs(seen.luma(x, 30) - (16 + result.at(x, 30) * 219.0 / 255)) <= 1;
      });
    });
  }
};

TEST_F(CallTest, OneButtonStartsItAndNothingThenTakesItsPictureAway) {
  click("Use in calls");
  ASSERT_TRUE(notifies("Choose the camera “Whet”"));
  ASSERT_TRUE(keeps_flowing());
  EXPECT_EQ(session().input(), device());

  press(Qt::Key_Space);
  ASSERT_TRUE(until([&] { return !session().status().playing; }));
  type_into("Gain value", "4");
  ASSERT_TRUE(shows_result_of("um=gain=4"));
  EXPECT_TRUE(call_shows_the_result());
  EXPECT_TRUE(keeps_flowing());
  press(Qt::Key_Space);

  turn_to_camera_tab();
  pick("Camera mode", "128×64");
  ASSERT_TRUE(until([&] { return session().preview() && session().preview()->original.width() == 128; }));
  EXPECT_TRUE(keeps_flowing());

  unplug();
  EXPECT_TRUE(until([&] { return reader.seen().is_black(); }));
  EXPECT_TRUE(keeps_flowing());
  plug_in("video2");
  EXPECT_TRUE(until([&] { return !reader.seen().is_black(); }));

  start_recording();
  window->showMinimized();
  EXPECT_TRUE(until([&, before = reader.seen().last] { return reader.seen().last != before; }));
  window->showNormal();
  press(Qt::Key_R);
  ASSERT_TRUE(notifies("Recorded"));

  EXPECT_THAT(reader.seen().modes, ::testing::ElementsAre(OutletMode{96, 64, {50}}));
  click("Use in calls");
  EXPECT_TRUE(until([&] { return !reader.seen().is_open; }));
}

TEST_F(CallTest, WithNoLoopbackItOffersPipeWire) {
  has_loopback = false;
  click("Use in calls");
  ASSERT_TRUE(notifies("need a virtual camera"));
  click("Copy");
  EXPECT_TRUE(QGuiApplication::clipboard()->text().contains("\nsudo modprobe v4l2loopback"));
  EXPECT_FALSE(workspace->call.is_on());
  click("Use PipeWire instead");
  EXPECT_TRUE(keeps_flowing());
  EXPECT_EQ(workspace->call.output(), kPipeWireCamera);

  reader.is_broken = true;
  EXPECT_TRUE(notifies("device has gone"));
  EXPECT_FALSE(workspace->call.is_on());
}

TEST_F(CallTest, QuittingAsksFirst) {
  click("Use in calls");
  ASSERT_TRUE(keeps_flowing());
  window->close();
  EXPECT_TRUE(window->isVisible());
  click("Quit");
  EXPECT_FALSE(window->isVisible());
}

TEST_F(CallTest, ANarrowWindowKeepsItsOutputs) {
  click("Desk camera");
  for (const int width : {900, window->minimumSizeHint().width()}) {
    window->resize(width, 600);
    for (const char* name : {"Use in calls", "Snapshot", "Record", "Export…"}) {
      EXPECT_TRUE(until([&] { return find_control(name) != nullptr; })) << name << " at " << width;
    }
  }
}

}  // namespace whet::ui
