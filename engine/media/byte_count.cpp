#include "media/byte_count.h"

#include <array>
#include <cmath>
#include <optional>

#include "core/error.h"
#include "core/text.h"

namespace whet {
namespace {

// `unit` is in lower case.
std::optional<double> bytes_in(std::string_view unit) {
  if (unit.empty() || unit == "b" || unit == "bytes") return 1;
  const std::size_t power = std::string_view("kmgt").find(unit.front());
  const std::string_view rest = unit.substr(1);
  if (power == std::string_view::npos || !(rest.empty() || rest == "b" || rest == "ib")) return std::nullopt;
  return std::pow(rest == "ib" ? 1024 : 1000, power + 1);
}

}  // namespace

std::int64_t parse_bytes(std::string_view text) {
  constexpr double kMostBytes = 1e15;  // which a double, and so JSON, still counts exactly
  const std::string lower = lower_case(trimmed(text));
  const std::size_t digits = std::min(lower.find_first_not_of("0123456789."), lower.size());
  const std::optional<double> number = parse_number(lower.substr(0, digits));
  const std::optional<double> unit = bytes_in(trimmed(std::string_view(lower).substr(digits)));
  const double bytes = number && unit ? std::round(*number * *unit) : 0;
  if (bytes < 1 || bytes > kMostBytes) {
    throw UsageError("'{}' is not a file's size; write it like 25MB, 1.5GB or 700kB", printable(text));
  }
  return static_cast<std::int64_t>(bytes);
}

std::string format_bytes(std::int64_t bytes) {
  constexpr std::array kUnits{"bytes", "kB", "MB", "GB", "TB"};
  auto amount = static_cast<double>(bytes);
  std::size_t unit = 0;
  for (; amount >= 1000 && unit + 1 < kUnits.size(); ++unit) amount /= 1000;
  return fmt::format("{:.4g} {}", amount, kUnits.at(unit));
}

}  // namespace whet
