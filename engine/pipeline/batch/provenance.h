// Which input a result was made from. Its name does not tell: every camera has an IMG_0001.
#pragma once

#include <optional>
#include <string>

namespace whet {

// Of a file's size and of samples of its content, so that it holds for a copy on any machine. Nothing if it cannot be
// opened. Throws Error if the disk fails.
std::optional<std::string> fingerprint_of(const std::string& input);

// As an extended attribute or, where the file system has none, in a hidden folder beside the result.
void note_source(const std::string& result, const std::string& fingerprint);
// Nothing for a file that no batch has made.
std::optional<std::string> noted_source(const std::string& result);

}  // namespace whet
