// The hidden files that outputs grow in where a file system has no nameless ones, as on NFS and exFAT.
#pragma once

#include <filesystem>

namespace whet {

// A fresh name in the folder of `target`.
std::filesystem::path part_file_beside(const std::filesystem::path& target);
// Call it before writing. It lasts until the descriptor is closed.
void mark_part_file_in_use(int descriptor);

// Removes those that a crash has left in `folder`, and none that a process on any machine is still writing.
void remove_abandoned_part_files(const std::filesystem::path& folder);

}  // namespace whet
