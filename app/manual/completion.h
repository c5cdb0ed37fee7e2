// A program's completion for bash.
#pragma once

#include <string>

#include "manual/usage.h"

namespace whet {

// resources/manual/completion.bash, followed by the words that it looks up.
std::string completion_script(const Usage& usage);

}  // namespace whet
