// Kernels as people type them and spreadsheets save them: rows of numbers, with --- between the frames' slices.
#pragma once

#include <filesystem>
#include <string_view>

#include "convolve/reshuffle/kernel.h"

namespace whet {

// Depends on nothing but `text`, which has "\n" line ends. Throws an Error that starts with `name` and the line.
Kernel parse_kernel(std::string_view text, std::string_view name);

Kernel read_kernel_file(const std::filesystem::path& path);

}  // namespace whet
