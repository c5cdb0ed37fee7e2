#include "core/standard_output.h"

#include <unistd.h>

#include <atomic>

#include "core/pending_file.h"
#include "core/steady_time.h"

namespace whet {
namespace {

// Zero while nothing is being written.
std::atomic<double>& write_began() {
  static std::atomic<double> seconds = 0;
  return seconds;
}

}  // namespace

int write_standard_output(std::string_view bytes) {
  write_began() = steady_seconds();
  const int failure = write_fully(STDOUT_FILENO, bytes);
  write_began() = 0;
  return failure;
}

double standard_output_stall() {
  const double began = write_began();
  return began > 0 ? steady_seconds() - began : 0;
}

}  // namespace whet
