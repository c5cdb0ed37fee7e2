// A table for a person at a terminal, which no line overflows.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace whet {

struct FittedColumn {
  std::string heading;
  bool numeric = false;
};

// Of standard output, in characters, if that is a terminal.
std::optional<int> output_width();

// Columns after the first `needed` are left out where they find no room, and then text is wrapped. Only if that is not
// enough do needed ones go too, the last first.
std::string fitted_table(std::span<const FittedColumn> columns, std::span<const std::vector<std::string>> rows,
                         int width, std::size_t needed);

}  // namespace whet
