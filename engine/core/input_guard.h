// An input is never written, whatever the user confirms.
#pragma once

#include <span>
#include <string>

namespace whet {

// Throws Error if both name the same ordinary file. "-" is standard input, or standard output.
// It goes by the file's identity, so that no link or redirection gets past.
void refuse_to_replace_input(const std::string& input, const std::string& output);
void refuse_to_replace_inputs(std::span<const std::string> inputs, std::span<const std::string> outputs);

}  // namespace whet
