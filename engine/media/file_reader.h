// Reads a file at any place, and tells a failing disk from the file's end.
#pragma once

#include <system_error>

#include "core/error.h"
#include "media/node_tree.h"

namespace whet {

// Unlike damage, it may not happen again, so no result is made of what could be read.
class ReadFailure : public Error {
 public:
  ReadFailure(std::string_view name, int error_number)
      : Error("{}: cannot be read ({}); check the disk, or its connection", name,
              std::generic_category().message(error_number)) {}
};

// Zero unless it is an ordinary file.
std::uint64_t length_of(int descriptor);
// For an ordinary file, which must stay open. What it gives throws ReadFailure.
ReadAt reader_of(int descriptor, std::string name);

}  // namespace whet
