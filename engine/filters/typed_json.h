// Reads JSON as people type it: with comments, and with a comma after the last item.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string_view>

namespace whet {

// Throws an Error that gives the line and the likely cause in plain words. It refuses a key that is given twice, and
// anything deeper or wider than a preset can be.
nlohmann::ordered_json parse_typed_json(std::string_view text);

}  // namespace whet
