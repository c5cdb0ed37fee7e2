#include "core/simd.h"

#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "core/error.h"

namespace whet {
namespace {

struct Level {
  SimdLevel level;
  std::string_view word;
  std::int64_t target;
};

// Later releases of Highway have several kinds of NEON, of which one is built.
constexpr std::int64_t kNeonTarget = HWY_ARCH_ARM ? HWY_STATIC_TARGET : HWY_NEON;

constexpr std::array<Level, 5> kLevels{{{SimdLevel::kScalar, "scalar", HWY_EMU128},
                                        {SimdLevel::kSse4, "sse4", HWY_SSE4},
                                        {SimdLevel::kAvx2, "avx2", HWY_AVX2},
                                        {SimdLevel::kAvx512, "avx512", HWY_AVX3},
                                        {SimdLevel::kNeon, "neon", kNeonTarget}}};

std::int64_t highways_targets() {
  // The packaged library may not list the lowest level that is built, which runs anywhere.
  static const std::int64_t targets = (hwy::SupportedTargets() | HWY_STATIC_TARGET) & HWY_TARGETS;
  return targets;
}

// Highway also demands AES, which Whet never uses and some virtual machines hide.
std::int64_t processor_targets() {
  std::int64_t targets = highways_targets();
#if HWY_ARCH_X86
  const bool sse4 = __builtin_cpu_supports("x86-64-v2"), avx2 = __builtin_cpu_supports("x86-64-v3");
  targets |= (sse4 ? HWY_SSE4 : 0) | (avx2 ? HWY_AVX2 : 0) | (__builtin_cpu_supports("x86-64-v4") ? HWY_AVX3 : 0);
#endif
  return targets & HWY_TARGETS;
}

// Highway's choice holds for a whole process, so only a program of Whet's own changes it.
std::int64_t& allowed_targets() {
  static std::int64_t targets = highways_targets();
  return targets;
}

// Better targets have lower bits.
std::int64_t best_target() { return allowed_targets() & -allowed_targets(); }

bool& vnni_allowed() {
  static bool allowed = true;
  return allowed;
}

}  // namespace

std::vector<SimdLevel> available_simd_levels() {
  std::vector<SimdLevel> levels;
  for (const Level& entry : kLevels) {
    if ((processor_targets() & entry.target) != 0) levels.push_back(entry.level);
  }
  return levels;
}

void cap_simd_level(SimdLevel level) {
  const std::int64_t better = kLevels.at(static_cast<std::size_t>(level)).target - 1;
  // On ARM, nothing is built below NEON.
  allowed_targets() = (processor_targets() & ~better) | HWY_STATIC_TARGET;
  hwy::GetChosenTarget().Update(allowed_targets());
}

void cap_simd_level_from_environment() {
  const char* word = std::getenv("WHET_SIMD");  // NOLINT(concurrency-mt-unsafe): read before any thread starts
  if (word == nullptr || *word == '\0') return cap_simd_level(available_simd_levels().back());
  const auto* found = std::ranges::find(kLevels, std::string_view(word), &Level::word);
  if (found == kLevels.end()) throw UsageError("WHET_SIMD is '{}'; use scalar, sse4, avx2, avx512 or neon", word);
  cap_simd_level(found->level);
  allow_vnni(found->level == SimdLevel::kAvx512);
}

void allow_vnni(bool allowed) { vnni_allowed() = allowed; }

bool uses_vnni() {
#if HWY_ARCH_X86
  if (best_target() == HWY_AVX3) return vnni_allowed() && __builtin_cpu_supports("avx512vnni");
  if (best_target() == HWY_AVX2) return vnni_allowed() && __builtin_cpu_supports("avxvnni");
#endif
  return false;
}

std::string_view simd_name() {
  const std::int64_t best = best_target();
  if (best == HWY_AVX3) return "AVX-512";
  return best == HWY_EMU128 ? "scalar" : hwy::TargetName(best);
}

}  // namespace whet
