// Breaks a name or a sentence into lines.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace whet {

// After a space, a comma or a colon where it can. `fits` is asked about lines of UTF-8, and each gets at least one
// character. What finds no room in `most_lines` becomes an ellipsis.
std::vector<std::string> wrap_text(std::string_view text, const std::function<bool(const std::string&)>& fits,
                                   std::size_t most_lines = std::string::npos);

}  // namespace whet
