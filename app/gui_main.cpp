// whet-gui: options in, a window out.
#include <sys/eventfd.h>

#include <QApplication>
#include <clocale>
#include <csignal>
#include <cstdlib>

#include "core/input_guard.h"
#include "core/text.h"
#include "options.h"
#include "ui/base/theme.h"
#include "ui/main_window.h"

namespace whet {
namespace {

struct WindowOptions {
  CommonOptions common;
  std::string input;
  std::optional<std::size_t> view;  // among kViewNames, or else the grid
  std::string microphone;
  bool autoexit = false;
  std::string stats;
};

bool parse(int argc, char** argv, WindowOptions& options) {
  CommandLine program("whet-gui", "Shows video being sharpened, to tune, compare, record and export.",
                      "  whet-gui demo\n"
                      "  whet-gui in.mp4 -f um=gain=2 --view wipe\n"
                      "  whet-gui /dev/video0 --size 1280x720");
  program.positional("INPUT", "A video, a picture, a camera, a stream's URL, - or demo", options.input, false);
  add_common_options(program, options.common);
  add_upscale_option(program, options.common);
  std::vector<std::string_view> views(kViewNames.begin(), kViewNames.end());
  views.emplace_back("grid");
  program.choice<std::size_t>("--view", "The result alone, a comparison with the original, or every preset", views,
                              options.view);
  add_microphone_option(program, options.microphone);
  program.flag("--autoexit", "Close at the end of the input", options.autoexit);
  program.option("--stats", "FILE", "Write playback figures as JSON on closing",
                 [&](const std::string& path) { options.stats = path; });
  return program.parse(argc, argv);
}

void say(std::string_view line) { std::fputs(fmt::format("whet-gui: {}\n", printable(line, 2000)).c_str(), stderr); }

// Ctrl-C and a plain kill close the window in good order, so that a recording is finished.
void quit_on_signals(QApplication& application) {
  static const Descriptor doorbell(::eventfd(0, EFD_CLOEXEC));
  auto* notifier = new QSocketNotifier(doorbell.get(), QSocketNotifier::Read, &application);
  QObject::connect(notifier, &QSocketNotifier::activated, &application, [] { QApplication::exit(); });
  struct sigaction action{};
  action.sa_handler = [](int /*signal*/) { ::eventfd_write(doorbell.get(), 1); };
  action.sa_flags = SA_RESTART | SA_RESETHAND;
  for (const int signal : {SIGINT, SIGTERM}) ::sigaction(signal, &action, nullptr);
}

// Qt aborts when it cannot reach a display, and no exception may pass through it.
void exit_if_no_display(QtMsgType type, const QMessageLogContext& /*context*/, const QString& message) {
  static QStringList earlier;
  if (type != QtFatalMsg) {
    earlier << message.simplified();
    return;
  }
  const bool on_wayland = !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY");
  say(fmt::format("cannot open a window ({}); check {}", earlier.value(0, "no reason is given").toStdString(),
                  on_wayland ? "WAYLAND_DISPLAY, and that Qt's Wayland plug-in (qt6-wayland) is installed"
                             : "DISPLAY and QT_QPA_PLATFORM; 'whet sharpen' needs no display"));
  std::_Exit(1);
}

std::string failure_of(const PlayerStatus& status) {
  return status.input.failure.empty() ? status.chain_failure : status.input.failure;
}

// Echoes failures, and under -v the back end, to the terminal.
void narrate(ui::Workspace& workspace, QObject& owner, bool verbose) {
  workspace.events.changed.connect(&owner, [&workspace, verbose, last = PlayerStatus()]() mutable {
    const PlayerStatus& now = workspace.session.status();
    if (!failure_of(now).empty() && failure_of(now) != failure_of(last)) say(failure_of(now));
    if (verbose && !now.backend.empty() && now.backend != last.backend) say("back end: " + now.backend);
    last = now;
  });
  workspace.events.notice.connect(&owner, [](const ui::Notice& notice) {
    const bool warns = notice.topic == "warning" || notice.topic == "settings";
    if (warns && !notice.text.isEmpty()) say("warning: " + notice.text.toStdString());
  });
}

void exit_at_the_end(ui::Workspace& workspace, QObject& owner) {
  workspace.timeline.set_looping(false);
  workspace.events.changed.connect(&owner, [&workspace, &owner] {
    const PlayerStatus& status = workspace.session.status();
    const int code = failure_of(status).empty() ? 0 : 1;
    if (code == 0 && (!status.ended || workspace.exporter.running())) return;
    QTimer::singleShot(0, &owner, [code] { QApplication::exit(code); });
  });
}

void write_stats(const std::string& path, ui::Session& session) {
  refuse_to_replace_input(session.input(), path);
  const ui::PlaybackCounts& counts = session.counts();
  write_file_atomically(path,
                        fmt::format("{{\"frames_shown\": {}, \"frames_dropped\": {}, \"frames_measured\": {}}}\n",
                                    counts.shown, counts.dropped, counts.measured),
                        Existing::kReplace);
}

int run_window(const WindowOptions& options, char** argv) {
  const std::optional<Preset> preset = options.common.single_chain();
  refuse_to_replace_input(options.input, options.stats);
  if (qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") &&
      qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
    throw Error("there is no display to open a window on; 'whet sharpen' works without one");
  }
  options.common.apply();
  int only_the_name = 1;
  const QtMessageHandler usual_handler = qInstallMessageHandler(exit_if_no_display);
  QApplication application(only_the_name, argv);
  qInstallMessageHandler(usual_handler);
  // NOLINTNEXTLINE(concurrency-mt-unsafe): Qt has just taken the user's locale, and no worker has started
  std::setlocale(LC_NUMERIC, "C");
  QApplication::setApplicationVersion(WHET_VERSION);
  QApplication::setDesktopFileName("whet");
  quit_on_signals(application);
  ui::apply_theme();

  const bool grid = options.view == kViewNames.size();
  ui::Workspace workspace(
      {.chain = preset ? std::optional(preset->chain) : std::nullopt,
       .preset = preset ? preset->name : "",
       .upscale = options.common.upscale,
       .strength = options.common.strength,
       .view = options.view && !grid ? std::optional(static_cast<View>(*options.view)) : std::nullopt,
       .grid = grid,
       .backend = options.common.backend,
       .source = options.common.source,
       .microphone = options.microphone});
  if (options.autoexit) workspace.session.never_reconnect();
  // The input is opened and decoded while the window is being made.
  if (!options.input.empty()) workspace.session.open(options.input, options.common.source.camera);
  ui::MainWindow window(workspace);
  narrate(workspace, window, options.common.verbosity.verbose);
  if (options.autoexit) exit_at_the_end(workspace, window);
  window.show();

  const int status = QApplication::exec();
  window.remember_layout();
  if (!options.stats.empty()) write_stats(options.stats, workspace.session);
  if (!window.isHidden() && workspace.exporter.running()) throw Cancelled();  // by a signal, with nobody asked
  return status;
}

}  // namespace
}  // namespace whet

int main(int argc, char** argv) {
  return whet::run_program("whet-gui", [&] {
    whet::WindowOptions options;
    return whet::parse(argc, argv, options) ? whet::run_window(options, argv) : 0;
  });
}
