// How the engine, which prints nothing, passes on a warning or a note.
#pragma once

#include <functional>
#include <string>
#include <utility>

#include "core/remedy.h"

namespace whet {

// One line for the user. Most have no remedy, and are written as plain text.
struct Message {
  // NOLINTNEXTLINE(google-explicit-constructor)
  Message(std::string line, Remedy helps = Remedy::kNone) : text(std::move(line)), remedy(helps) {}
  Message(const char* line) : Message(std::string(line)) {}  // NOLINT(google-explicit-constructor)

  std::string text;
  Remedy remedy;
};

// It may be called from any thread.
using Notify = std::function<void(const Message&)>;

}  // namespace whet
