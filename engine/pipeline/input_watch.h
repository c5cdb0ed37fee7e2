// Notices an input that is still being copied, downloaded or recorded. Its result would pass for complete.
#pragma once

#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "pipeline/file_stamp.h"

namespace whet {

class InputWatch {
 public:
  // It passes over whatever is no ordinary file.
  explicit InputWatch(std::span<const std::string> inputs);

  // Throws Error if one has been written since.
  void check() const;
  // The same, once they have been read. A copy may have paused, so this waits a little for a file that has just been
  // written, if it seemed cut short or is still open for writing. With both signs it throws at once.
  void check_at_the_end(bool seemed_damaged, const std::stop_token& stop) const;

 private:
  std::vector<std::pair<std::string, FileStamp>> files_;
};

}  // namespace whet
