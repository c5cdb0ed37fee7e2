// Which of the vector code paths runs.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace whet {

enum class SimdLevel : std::uint8_t { kScalar, kSse4, kAvx2, kAvx512, kNeon };

// The levels that this processor can run, lowest first.
std::vector<SimdLevel> available_simd_levels();

// Call these while no work is running. The second reads WHET_SIMD, and throws UsageError for a wrong word.
void cap_simd_level(SimdLevel level);
void cap_simd_level_from_environment();
// Without VNNI, the same sums take more instructions.
void allow_vnni(bool allowed);

// Whether the level in use has x86's dot-product instructions, and may use them.
bool uses_vnni();
// The instruction set in use, for people: "AVX-512", "NEON".
std::string_view simd_name();

}  // namespace whet
