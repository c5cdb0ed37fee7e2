// Whether memory has run out. Libraries report that as damage or as any other failure, and some do not survive it.
#pragma once

#include <cstddef>

namespace whet {

// Under the process's limits, at this moment. It touches no memory.
bool can_allocate(std::size_t bytes);

// After a library has failed: throws std::bad_alloc if memory is the likely cause. `wanted` is what it may have asked
// for.
void throw_if_memory_is_short(std::size_t wanted = 0);

// Under a limit on the address space, threads share one heap, since each of their own would reserve 64 MB of it. Call
// it before any thread starts.
void spare_address_space();

// Gives the system the free pages in the middle of the heap. FFmpeg's aligned blocks leave many there.
void release_free_memory();

}  // namespace whet
