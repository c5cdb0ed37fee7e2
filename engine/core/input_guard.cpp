#include "core/input_guard.h"

#include <sys/stat.h>
#include <unistd.h>

#include "core/error.h"

namespace whet {

void refuse_to_replace_input(const std::string& input, const std::string& output) {
  struct stat in{};
  struct stat out{};
  const bool has_input = stat(input.c_str(), &in) == 0 || (input == "-" && fstat(STDIN_FILENO, &in) == 0);
  const bool has_output = (output == "-" ? fstat(STDOUT_FILENO, &out) : stat(output.c_str(), &out)) == 0;
  if (has_input && has_output && S_ISREG(in.st_mode) && in.st_dev == out.st_dev && in.st_ino == out.st_ino) {
    throw Error("{} is the input itself, which is never overwritten; choose another name", output);
  }
}

}  // namespace whet
