// Adds to an export's error or warning the place in the window that would help.
#pragma once

#include <string>

#include "core/notify.h"

namespace whet::ui {

std::string with_menu_advice(const Message& message);

}  // namespace whet::ui
