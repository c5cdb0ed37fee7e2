// How the engine, which prints nothing, passes on a warning or a note.
#pragma once

#include <functional>
#include <string>

namespace whet {

// Receives one line for the user, from any thread.
using Notify = std::function<void(const std::string&)>;

}  // namespace whet
