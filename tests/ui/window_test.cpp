#include "window_test.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QDropEvent>
#include <QLineEdit>
#include <QMimeData>
#include <QToolButton>

#include "ui/base/theme.h"

namespace whet::ui {
namespace {

class QtEnvironment : public ::testing::Environment {
 public:
  void SetUp() override {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    // The desktop's own audio server takes no part.
    qputenv("PULSE_SERVER", "unix:/nonexistent");
    // A dense screen, on which exact pixels are easy to get wrong.
    qputenv("QT_SCALE_FACTOR", "2");
    qputenv("QT_LOGGING_RULES", "default.warning=false");
    application_ = std::make_unique<QApplication>(count_, words_.data());
    apply_theme();
  }
  void TearDown() override { application_.reset(); }

 private:
  std::string name_ = "window_tests";
  std::array<char*, 2> words_{name_.data(), nullptr};
  int count_ = 1;
  std::unique_ptr<QApplication> application_;
};

const auto* const kQtEnvironment = ::testing::AddGlobalTestEnvironment(new QtEnvironment);

QString name_of_control(const QWidget& widget) {
  const auto* button = qobject_cast<const QAbstractButton*>(&widget);
  return widget.accessibleName().isEmpty() && button != nullptr ? button->text().remove('&') : widget.accessibleName();
}

}  // namespace

void WindowTest::start(Launch launch) {
  quit();
  launch.backend = Backend::kCpu;
  if (!plays_audio) launch.access.open_speaker = nullptr;
  launch.settings_folder = folder / "settings";
  if (launch.access.folder == "/dev") launch.access.cameras = [] { return std::vector<Camera>(); };
  workspace = std::make_unique<Workspace>(launch);
  workspace->preferences.set("capture_folder", qt(folder.path().string()));
  if (unfolds_filters) workspace->preferences.set("filters", true);
  window = std::make_unique<MainWindow>(*workspace);
  window->resize(1280, 720);
  window->show();
  ASSERT_TRUE(QTest::qWaitForWindowActive(window.get()));
}

void WindowTest::quit() {
  if (window) window->close();
  window.reset();
  workspace.reset();
}

std::string WindowTest::open_clip() {
  std::string path = test::make_clip(folder, "clip.mp4", test::kScene + test::kTone + "-g 10 -bf 2");
  session().open(path);
  session().player().set_playing(false);
  session().player().seek(0);
  EXPECT_TRUE(shows_frame(0));
  return path;
}

bool WindowTest::until(const std::function<bool()>& condition) { return QTest::qWaitFor(condition, 30'000); }

bool WindowTest::notifies(const std::string& words) const {
  return until([&] { return notices().find(words) != std::string::npos; });
}

bool WindowTest::shows_frame(int number) const {
  return until([&] {
    return session().has_timeline() && !session().status().playing && std::lround(session().position() * 25) == number;
  });
}

bool WindowTest::shows_result_of(const std::string& spelling) const {
  return until([&] {
    const std::optional<Preview>& preview = session().preview();
    return preview && test::planes_agree(preview->result.planes[0],
                                         ChainRunner(parse_chain(spelling)).run(preview->original.planes[0]));
  });
}

void WindowTest::press(Qt::Key key, Qt::KeyboardModifiers modifiers) const {
  // With no window manager, nothing gives the keyboard back after a menu or a dialog.
  window->activateWindow();
  ASSERT_TRUE(until([&] { return QGuiApplication::focusWindow() == window->windowHandle(); }));
  QTest::keyClick(window->windowHandle(), key, modifiers);
}

QWidget* WindowTest::find_control(const QString& name, int nth) const {
  QApplication::processEvents();
  const QWidget* scope =
      QApplication::activeModalWidget() != nullptr ? QApplication::activeModalWidget() : window.get();
  for (QWidget* widget : scope->findChildren<QWidget*>()) {
    if (widget->isVisible() && name_of_control(*widget) == name && nth-- == 0) return widget;
  }
  return nullptr;
}

QWidget* WindowTest::control(const QString& name, int nth) const {
  if (QWidget* widget = find_control(name, nth)) return widget;
  throw std::runtime_error("no control in view is called " + name.toStdString());
}

void WindowTest::click(const QString& name, int nth) const {
  QWidget* widget = control(name, nth);
  QTest::mouseClick(widget, Qt::LeftButton, {}, {8, widget->height() / 2});
  QApplication::processEvents();
}

void WindowTest::type_into(const QString& name, const QString& text) const {
  QWidget* field = control(name);
  QTest::keyClick(field, Qt::Key_A, Qt::ControlModifier);
  QTest::keyClicks(field, text);
  QTest::keyClick(field, Qt::Key_Return);
}

void WindowTest::pick(const QString& combo, const QString& item) const {
  // A filter's card may have the same name.
  QComboBox* box = nullptr;
  for (int nth = 0; box == nullptr; ++nth) box = qobject_cast<QComboBox*>(control(combo, nth));
  const int index = box->findText(item, Qt::MatchStartsWith);
  ASSERT_GE(index, 0) << item.toStdString();
  box->setCurrentIndex(index);
  Q_EMIT box->activated(index);
}

void WindowTest::add_filter(const QString& label) const {
  auto* menu = window->findChild<QMenu*>("add-filter");
  menu->popup({});
  for (QAction* entry : menu->actions()) {
    if (entry->text().startsWith(label + "  ")) menu->setActiveAction(entry);
  }
  QTest::keyClick(menu, Qt::Key_Return);
}

void WindowTest::drag(const QPoint& from, const QPoint& to, Qt::KeyboardModifiers modifiers) const {
  QWidget* picture = control("Picture");
  QTest::mousePress(picture, Qt::LeftButton, modifiers, from);
  QTest::mouseMove(picture, to);
  QTest::mouseRelease(picture, Qt::LeftButton, modifiers, to);
}

void WindowTest::open_export_dialog() const {
  press(Qt::Key_E, Qt::ControlModifier);
  ASSERT_TRUE(until([] { return QApplication::activeModalWidget() != nullptr; }));
  if (find_control("Format") == nullptr) click("Details");
}

void WindowTest::drop(const std::vector<std::string>& paths) const {
  QList<QUrl> urls;
  for (const std::string& path : paths) urls << QUrl::fromLocalFile(qt(path));
  QMimeData files;
  files.setUrls(urls);
  QDragEnterEvent enter({100, 100}, Qt::CopyAction, &files, Qt::LeftButton, {});
  QDropEvent release({100, 100}, Qt::CopyAction, &files, Qt::LeftButton, {});
  QApplication::sendEvent(window.get(), &enter);
  QApplication::sendEvent(window.get(), &release);
}

std::string WindowTest::notices() const {
  QStringList texts;
  for (const QWidget* card : window->findChildren<QWidget*>("notice")) {
    texts << card->accessibleName();
  }
  return texts.join('\n').toStdString();
}

TEST_F(WindowTest, EveryControlHasANameAndEveryKeyOneMeaning) {
  start({.chain = parse_chain("restore,um,mfb,reshuffle,gck,pyramid")});
  open_clip();
  press(Qt::Key_C, Qt::ShiftModifier);
  press(Qt::Key_J, Qt::ControlModifier);
  open_export_dialog();
  for (const QWidget* widget : window->findChildren<QWidget*>()) {
    const bool operated = (widget->focusPolicy() & Qt::TabFocus) != 0 || widget->inherits("QAbstractButton");
    if (operated && widget->isVisible()) {
      EXPECT_FALSE(name_of_control(*widget).isEmpty()) << widget->metaObject()->className();
    }
  }
  QSet<QKeySequence> keys;
  for (const QAction* action : window->actions()) {
    for (const QKeySequence& key : action->shortcuts()) {
      EXPECT_FALSE(key.isEmpty() || keys.contains(key)) << action->text().toStdString();
      keys << key;
    }
  }
  // A screen of 1280x720 at a scale of 2, less a title bar.
  EXPECT_LE(window->minimumSizeHint().width(), 640);
  EXPECT_LE(window->minimumSizeHint().height(), 320);
}

TEST_F(WindowTest, AtHdEveryToolHasItsWords) {
  start();
  for (const QToolButton* button : control("Tools")->findChildren<QToolButton*>()) {
    if (button->defaultAction() == nullptr) continue;
    EXPECT_TRUE(button->isVisible() && button->toolButtonStyle() != Qt::ToolButtonIconOnly)
        << button->text().toStdString();
  }
}

TEST_F(WindowTest, TabReachesTheSlidersAndThenTheArrowsAreTheirs) {
  start();
  open_clip();
  for (int presses = 0; !control("Radius")->hasFocus(); ++presses) {
    ASSERT_LT(presses, 20);
    press(Qt::Key_Tab);
  }
  press(Qt::Key_Right);
  EXPECT_EQ(chain(), "um=radius=3");
  press(Qt::Key_Escape);
  press(Qt::Key_Right);
  EXPECT_TRUE(shows_frame(24));
}

TEST_F(WindowTest, HomeGoesToTheStartAndNeverChangesASetting) {
  start();
  open_clip();
  for (const Qt::FocusReason reached_by : {Qt::MouseFocusReason, Qt::TabFocusReason}) {
    press(Qt::Key_Period);
    ASSERT_TRUE(shows_frame(1));
    control("Strength value")->setFocus(reached_by);
    type_into("Strength value", "150");
    const double strength = workspace->document.strength();
    EXPECT_TRUE(control(reached_by == Qt::TabFocusReason ? "Strength" : "Picture")->hasFocus());
    press(Qt::Key_Home);
    EXPECT_TRUE(shows_frame(0));
    EXPECT_EQ(workspace->document.strength(), strength);
  }
  session().close();
  const Chain applied = workspace->document.applied();
  for (const char* name : {"Strength", "Preset"}) {
    control(name)->setFocus();
    press(Qt::Key_Home);
    EXPECT_EQ(workspace->document.applied(), applied) << name;
  }
}

TEST_F(WindowTest, TheLayoutAndTheChainComeBack) {
  start({});
  EXPECT_EQ(workspace->document.chain(), builtin_presets().front().chain);
  const std::string path = open_clip();
  add_filter("Unsharp mask");
  click("Unsharp mask", 1);
  const Chain edited = workspace->document.chain();
  ASSERT_TRUE(edited.back().bypassed);
  for (const Qt::Key key : {Qt::Key_3, Qt::Key_F9}) press(key);
  ASSERT_EQ(workspace->viewing.presentation().view, View::kWipe);

  start({});
  EXPECT_EQ(workspace->document.chain(), edited);
  EXPECT_EQ(workspace->viewing.presentation().view, View::kWipe);
  EXPECT_EQ(find_control("Preset"), nullptr);
  click("clip.mp4");
  EXPECT_EQ(session().input(), path);
}

// As releases wrote it before they noted which built-in preset a chain was.
std::string settings_with(std::string_view chain, std::string_view more = "") {
  return fmt::format(R"({{"version": 1, {} "chain": {}}})", more, format_preset({.chain = parse_chain(chain)}));
}

TEST_F(WindowTest, AnUneditedPresetOfAnEarlierReleaseComesBackWithItsNewChain) {
  std::filesystem::create_directory(folder / "settings");
  const auto expect = [&](const std::string& settings, const Chain& wanted, const std::string& origin) {
    folder.write("settings/window.json", settings);
    for (int run = 0; run < 2; ++run) {
      start({});
      EXPECT_EQ(workspace->document.chain(), wanted) << settings;
      EXPECT_EQ(workspace->document.origin().name, origin) << settings;
      quit();
    }
  };
  const auto built_in = [&](const char* name) { return PresetLibrary(folder / "none").find(name).chain; };
  expect(settings_with("restore=definition=1"), built_in("auto"), "auto");
  expect(settings_with("restore=definition=1.2,um=radius=32:gain=0.24:threshold=1"), built_in("webcam"), "webcam");
  expect(settings_with("restore,um=radius=3:gain=0.5:threshold=2:overshoot=6"), built_in("webcam"), "webcam");
  expect(settings_with("um", R"("built_in": {"name": "haze", "chain": "um"},)"), built_in("haze"), "haze");

  expect(settings_with("restore=definition=1.1"), parse_chain("restore=definition=1.1"), "");
  expect(settings_with("restore=definition=1", R"("preset": "Mine",)"), parse_chain("restore=definition=1"), "Mine");
  expect(settings_with("sdg", R"("built_in": {"name": "haze", "chain": "um"},)"), parse_chain("sdg"), "");
}

TEST_F(WindowTest, AChainOfYourOwnStaysThoughAPresetOnceHadIt) {
  start({.chain = parse_chain("restore=definition=1")});
  start({});
  EXPECT_EQ(chain(), "restore=definition=1");
}

TEST_F(WindowTest, TheChosenOfSeveralPresetsWithOneChainComesBack) {
  const auto shown = [&] { return qobject_cast<QComboBox*>(control("Preset"))->currentText(); };
  start({});
  open_clip();
  pick("Preset", "Text and screens");
  pick("Preset", "Soft footage");
  workspace->document.undo();
  EXPECT_EQ(shown(), "Text and screens");
  start({});
  open_clip();
  EXPECT_EQ(shown(), "Text and screens");
}

TEST_F(WindowTest, DamagedSettingsAreNamedAndLeftAlone) {
  std::filesystem::create_directory(folder / "settings");
  const std::vector<std::pair<std::string, std::string>> faults{
      {R"({"version": 1, "chain": {"version": 1, "filters": [{"filter": "um", "parameters": {"gain": 99}}]}})",
       "gain must be"},
      {R"({"version": 1, "chain": "um"})", "chain"},
      {R"({"version": 1, "strength": "0.5"})", "strength must be"},
      {R"({"version": 1, "view": "swipe"})", "view must be"},
      {R"({"version": 1, "volume": "50"})", "'volume' must be"},
      {R"({"version": 1, "cameras": {"desk": {"controls": {"9963776": "7"}}}})", "'9963776' must be"},
      {"{\n\"version\": 1,\n\"view\": wipe\n}", "line 3"}};
  for (const auto& [settings, cause] : faults) {
    folder.write("settings/window.json", settings);
    start();
    EXPECT_TRUE(notifies(cause)) << cause;
    quit();
    EXPECT_EQ(folder.read("settings/window.json"), settings);
  }
}

TEST_F(WindowTest, SettingsFromANewerWhetAreLeftAlone) {
  std::filesystem::create_directory(folder / "settings");
  const std::string newer = R"({"version": 2, "view": "wipe"})";
  folder.write("settings/window.json", newer);
  start();
  EXPECT_TRUE(notifies("newer Whet"));
  EXPECT_EQ(workspace->viewing.presentation().view, View::kSideBySide);
  quit();
  EXPECT_EQ(folder.read("settings/window.json"), newer);
}

}  // namespace whet::ui
