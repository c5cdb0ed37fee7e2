// Adds to an engine's message the option that would help.
#pragma once

#include <string>

#include "core/notify.h"

namespace whet {

std::string with_advice(const Message& message);

}  // namespace whet
