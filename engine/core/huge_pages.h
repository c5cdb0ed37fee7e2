// Blocks of a picture lie on many pages at once, and huge pages are looked up sooner.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>

namespace whet {

// Only a hint. Give it before the memory is first written.
inline void prefer_huge_pages(void* memory, std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr)
    madvise(memory, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
}

}  // namespace whet
