#include "terminal.h"

#include <fmt/core.h>
#include <semaphore.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <thread>
#include <utility>

#include "advice.h"
#include "core/standard_output.h"
#include "core/text.h"
#include "core/timecode.h"
#include "pipeline/batch/export_queue.h"

namespace whet {
namespace {

using namespace std::chrono_literals;

sem_t signals_received;

// The first signal asks the job to stop. One that comes well after it ends a job that has not, and so does a
// reader of standard output that has stalled, since nothing else ends that wait.
// This needs a handler and not a mask, since some of FFmpeg's libraries start threads before main().
std::stop_token stop_on_signals() {
  sem_init(&signals_received, 0, 0);
  struct sigaction action{};
  action.sa_handler = [](int /*number*/) { sem_post(&signals_received); };
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction earlier{};
    sigaction(number, &action, &earlier);
    const bool under_nohup = number == SIGHUP && earlier.sa_handler == SIG_IGN;
    if (under_nohup) sigaction(number, &earlier, nullptr);
  }
  const std::stop_source source;
  std::thread([source] {
    while (sem_wait(&signals_received) != 0) continue;
    source.request_stop();
    const auto asked = std::chrono::steady_clock::now();
    for (bool must_end = false; !must_end;) {
      std::this_thread::sleep_for(50ms);
      const bool is_overdue = std::chrono::steady_clock::now() >= asked + 1s;
      const bool is_asked_again = sem_trywait(&signals_received) == 0;
      must_end = is_overdue && (is_asked_again || standard_output_stall() >= 1);
    }
    _exit(130);
  }).detach();
  return source.get_token();
}

int terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void print(const std::string& text) { std::fputs(text.c_str(), stderr); }

std::string progress_bar(double done, int columns) {
  const int width = std::clamp(columns - 58, 5, 30);
  const std::string bar(static_cast<std::size_t>(done * width), '#');
  return fmt::format("[{:-<{}}] {:3.0f}%", bar, width, done * 100);
}

}  // namespace

std::string progress_line(const Progress& progress, double seconds, int columns) {
  std::string line =
      fmt::format("{} frames, {:.1f} a second", progress.frames, static_cast<double>(progress.frames) / seconds);
  if (progress.refit > 0)
    line = fmt::format("fitting the size, attempt {}: {} frames", progress.refit, progress.frames);
  if (progress.lost > 0) line += fmt::format(", {} lost", progress.lost);
  if (progress.finishing) {
    line += "; finishing the file";
  } else if (progress.fraction > 0 && progress.refit == 0) {
    const double done = *progress.fraction;
    line =
        fmt::format("{}  {}, {} left", progress_bar(done, columns), line, format_time(seconds * (1 - done) / done, 0));
  }
  return line.substr(0, columns);
}

std::string progress_line(const QueueProgress& progress, int columns) {
  std::string line =
      fmt::format("{}  {} of {} files", progress_bar(progress.fraction, columns), progress.ended, progress.files);
  if (progress.seconds_left) line += fmt::format(", {} left", format_time(*progress.seconds_left, 0));
  return line.substr(0, columns);
}

Terminal::Terminal(CommonOptions& options)
    : verbose_(options.verbosity.verbose), shows_progress_(!options.verbosity.quiet && isatty(STDERR_FILENO) != 0) {
  options.apply();
  options.source.stop = stop_on_signals();
  options.source.warn = [this](const Message& warning) { say("warning: " + with_advice(warning)); };
}

Terminal::~Terminal() { erase_progress(); }

void Terminal::erase_progress() {
  if (std::exchange(progress_is_visible_, false)) print("\r\x1b[K");
}

void Terminal::show(const Progress& progress) {
  if (!shows_progress_ || (Clock::now() < last_drawn_ + 100ms && !progress.finishing)) return;
  last_drawn_ = Clock::now();
  draw_progress(progress_line(progress, seconds(), terminal_columns() - 1));
}

void Terminal::show(const QueueProgress& progress) {
  if (shows_progress_) draw_progress(progress_line(progress, terminal_columns() - 1));
}

void Terminal::draw_progress(const std::string& line) {
  const std::scoped_lock lock(mutex_);
  print("\r" + line + "\x1b[K");
  progress_is_visible_ = true;
}

void Terminal::clear_line() {
  const std::scoped_lock lock(mutex_);
  erase_progress();
}

void Terminal::say(const std::string& line) {
  const std::scoped_lock lock(mutex_);
  erase_progress();
  print(fmt::format("whet: {}\n", printable(line, 2000)));
}

Notify Terminal::explainer() {
  if (!verbose_) return {};
  return [this](const Message& note) { say(note.text); };
}

void Terminal::conclude(const std::string& line) {
  if (shows_progress_) say(line);
  erase_progress();
}

}  // namespace whet
