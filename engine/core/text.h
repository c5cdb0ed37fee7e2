// Small string helpers that behave the same in every locale.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace whet {

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

// The whole text as one finite number with a decimal point, or nothing.
std::optional<double> parse_number(std::string_view text);

// "a, b or c".
std::string alternatives(std::span<const std::string_view> words);

// User's text made fit for a one-line message: control characters are escaped, and a long one is cut.
std::string printable(std::string_view text, std::size_t most = 60);

// In single quotes, as both a POSIX shell and a chain read them.
std::string single_quoted(std::string_view word);
// In double quotes, as a field of CSV.
std::string csv_quoted(std::string_view text);
// One word for a POSIX shell, quoted only if it must be.
std::string shell_quoted(std::string_view word);

}  // namespace whet
