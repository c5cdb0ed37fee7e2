// Standard output, whose reader may stop reading without going away.
#pragma once

#include <string_view>

namespace whet {

// Writes all of `bytes`, and returns 0 or the error number. One thread at a time calls it.
int write_standard_output(std::string_view bytes);

// For how many seconds a write has now been waiting for the reader. Any thread may ask.
double standard_output_stall();

}  // namespace whet
