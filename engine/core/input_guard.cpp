#include "core/input_guard.h"

#include <sys/stat.h>
#include <unistd.h>

#include <set>

#include "core/error.h"

namespace whet {

void refuse_to_replace_input(const std::string& input, const std::string& output) {
  refuse_to_replace_inputs({&input, 1}, {&output, 1});
}

void refuse_to_replace_inputs(std::span<const std::string> inputs, std::span<const std::string> outputs) {
  std::set<std::pair<dev_t, ino_t>> identities;
  struct stat file{};
  for (const std::string& input : inputs) {
    const bool exists = stat(input.c_str(), &file) == 0 || (input == "-" && fstat(STDIN_FILENO, &file) == 0);
    if (exists && S_ISREG(file.st_mode)) identities.emplace(file.st_dev, file.st_ino);
  }
  for (const std::string& output : outputs) {
    const bool exists = (output == "-" ? fstat(STDOUT_FILENO, &file) : stat(output.c_str(), &file)) == 0;
    if (exists && identities.contains({file.st_dev, file.st_ino})) {
      throw Error("{} is the input itself, which is never overwritten; choose another name", output);
    }
  }
}

}  // namespace whet
