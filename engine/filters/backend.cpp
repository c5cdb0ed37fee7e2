#include "filters/backend.h"

#include <fmt/core.h>

#include "core/simd.h"

namespace whet {

std::vector<Backend> backends_of(const FilterSpec& filter) {
  std::vector<Backend> backends{Backend::kCpu};
  if (has_shaders(filter)) backends.push_back(Backend::kGl);
  if (filter.make_cuda != nullptr) backends.push_back(Backend::kCuda);
  return backends;
}

Backends cpu_backend() {
  return {.describe = [] { return fmt::format("CPU with {}", simd_name()); }};
}

}  // namespace whet
