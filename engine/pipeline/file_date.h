// Gives a result its input's time of modification, by which galleries sort files that have no date inside.
#pragma once

#include <ctime>
#include <optional>
#include <string>

#include "core/notify.h"
#include "core/pending_file.h"

namespace whet {

class FileDate {
 public:
  // It warns if `input` is no ordinary file.
  FileDate(const std::string& input, Notify warn);

  // Before the file takes its name, so that it never has another date.
  void give_to(const PendingFile& file);

 private:
  std::optional<std::timespec> modified_;
  Notify warn_;
};

}  // namespace whet
