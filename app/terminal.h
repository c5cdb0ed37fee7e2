// What a running job shares with the person at the terminal: progress, warnings and Ctrl-C.
#pragma once

#include <chrono>
#include <mutex>
#include <stop_token>
#include <string>

#include "options.h"
#include "pipeline/range.h"

namespace whet {

struct QueueProgress;

// A process has one, made before the job's threads.
class Terminal {
 public:
  // Applies `options`, and connects their warnings and their stop to itself.
  explicit Terminal(CommonOptions& options);
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  void show(const Progress& progress);
  void show(const QueueProgress& progress);
  // Before a result is printed, in case that goes to the same terminal.
  void clear_line();
  void hide_progress() { shows_progress_ = false; }
  // One line on standard error, from any thread.
  void say(const std::string& line);
  // The same under -v, and empty otherwise.
  Notify explainer();
  // The last word of a job, where progress was shown.
  void conclude(const std::string& line);
  double seconds() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }

 private:
  using Clock = std::chrono::steady_clock;

  void draw_progress(const std::string& line);
  void erase_progress();

  bool verbose_;
  bool shows_progress_;
  Clock::time_point began_ = Clock::now();
  Clock::time_point last_drawn_ = began_;
  std::mutex mutex_;
  bool progress_is_visible_ = false;
};

// At most `columns` wide.
std::string progress_line(const Progress& progress, double seconds, int columns);
std::string progress_line(const QueueProgress& progress, int columns);

}  // namespace whet
