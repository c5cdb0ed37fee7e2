#include "core/memory.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <new>

namespace whet {

bool can_allocate(std::size_t bytes) {
  void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (block == MAP_FAILED) return false;
  munmap(block, bytes);
  return true;
}

void throw_if_memory_is_short(std::size_t wanted) {
  // A library gives some back as it fails, and a thread alone takes a stack and a heap.
  constexpr std::size_t kMargin = std::size_t{96} << 20;
  if (!can_allocate(wanted + kMargin)) throw std::bad_alloc();
}

void spare_address_space() {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) mallopt(M_ARENA_MAX, 1);
}

void release_free_memory() { malloc_trim(0); }

}  // namespace whet
