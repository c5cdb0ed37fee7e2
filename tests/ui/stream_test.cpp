// A stream that dies and comes back.
#include <QToolButton>

#include "pipeline/playback/fake_sources.h"
#include "window_test.h"

namespace whet::ui {

class StreamTest : public WindowTest {
 protected:
  class Stream final : public Source {
   public:
    explicit Stream(const std::atomic<bool>& is_up) : frames_(is_up) {}

    const SourceInfo& info() const override { return info_; }
    std::optional<Frame> read() override { return frames_.read(); }
    void seek(double /*seconds*/, Landing /*landing*/) override {}

   private:
    test::FakeCamera frames_;
    SourceInfo info_{.name = "stream", .kind = SourceKind::kStream, .frame_rate = {.numerator = 50}};
  };

  void TearDown() override { quit(); }

  void start_with_streams() {
    start({.chain = parse_chain("um"),
           .access = {.open = [this](auto&&...) { return std::make_unique<Stream>(is_up); }}});
  }

  [[nodiscard]] bool clock_says(const QString& words) const {
    return until([&] { return control("Time")->accessibleDescription().startsWith(words); });
  }

  std::atomic<bool> is_up = true;
};

TEST_F(StreamTest, ADeadStreamEndsItsRecordingAndReconnects) {
  start_with_streams();
  session().open("rtsp://door.invalid/live");
  ASSERT_TRUE(until([&] { return workspace->captures.can_record(); }));
  click("Record");
  ASSERT_TRUE(clock_says("Recording"));
  ASSERT_TRUE(until([&, enough = session().counts().shown + 3] { return session().counts().shown >= enough; }));
  is_up = false;
  EXPECT_TRUE(clock_says("No signal"));
  EXPECT_TRUE(notifies("Recorded"));
  EXPECT_TRUE(notifies("reconnect"));
  is_up = true;
  EXPECT_TRUE(clock_says("Live"));
}

TEST_F(StreamTest, RecentStreamsAreListedAndTheirSecretsAreNotStored) {
  start_with_streams();
  for (const char* address : {"rtsp://door.invalid/live", "rtsp://me:sesame@yard.invalid/live"}) {
    session().open(address);
    ASSERT_TRUE(clock_says("Live"));
  }
  start_with_streams();
  EXPECT_THAT(folder.read("settings/window.json"), ::testing::Not(::testing::HasSubstr("sesame")));
  const QList<QAction*> entries = [&] {
    QMenu* list = qobject_cast<QToolButton*>(control("Open ▾"))->defaultAction()->menu()->actions().at(3)->menu();
    Q_EMIT list->aboutToShow();
    return list->actions();
  }();
  EXPECT_TRUE(entries.at(0)->text().contains("yard.invalid"));
  entries.at(1)->trigger();
  EXPECT_EQ(session().input(), "rtsp://door.invalid/live");
}

}  // namespace whet::ui
