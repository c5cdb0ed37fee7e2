// A program's man page, with every command, option, filter and built-in preset.
#pragma once

#include <string>
#include <string_view>

#include "manual/usage.h"

namespace whet {

std::string man_page(const Usage& usage, std::string_view version);

}  // namespace whet
