// Sizes of files, as people write them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace whet {

// Like 25MB, 700 kB, 1.5G, 8MiB or a bare number of bytes. A kB is 1,000 bytes. Throws UsageError.
std::int64_t parse_bytes(std::string_view text);
// To four digits, like 26.21 MB.
std::string format_bytes(std::int64_t bytes);

}  // namespace whet
