// Marks that a process puts on an open file, for others to see. They are shared locks far past the file's end: they
// need no right to write, hinder no reader, reach other machines over NFS and SMB, and go when the file is closed,
// even by a crash.
#pragma once

#include <cstdint>

namespace whet {

// On a file system without locks, nothing is ever marked.
void mark_file(int descriptor, std::uint32_t mark);
// Through another opening of the file, in this process or any other.
bool marked_by_another(int descriptor, std::uint32_t mark);

}  // namespace whet
