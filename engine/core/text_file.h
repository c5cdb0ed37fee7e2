// Reads the small text files that people type and save: presets and kernels.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace whet {

// Returns UTF-8 with "\n" line ends and no byte-order mark, from UTF-8 or UTF-16 with any line ends.
// Other bytes pass unchanged. Throws an Error that starts with `name`.
std::string decode_text(std::string_view bytes, std::string_view name);

// The same for a file of at most kMaxTextFileBytes. A pipe gives its text only once, so that is kept for later calls.
std::string read_text_file(const std::filesystem::path& path);

}  // namespace whet
