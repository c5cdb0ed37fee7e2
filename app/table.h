// Results as an aligned table, CSV or JSON.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace whet {

enum class Format : std::uint8_t { kTable, kCsv, kJson };
inline constexpr std::array<std::string_view, 3> kFormatNames{"table", "csv", "json"};

// Empty, text, a count, a measurement, or yes and no.
using Cell = std::variant<std::monostate, std::string, std::int64_t, double, bool>;
using Row = std::vector<Cell>;

// Throws ClosedPipe, or Error.
void print_result(std::string_view text);

// Rows are printed as they come, except in a table with text, which waits unless it was told its widths.
class Table {
 public:
  using Print = std::function<void(std::string_view)>;

  // To standard output. On a terminal, a table that waited is fitted to its width.
  Table(Format format, std::vector<std::string> columns);
  Table(Format format, std::vector<std::string> columns, Print print);

  // Call it for all rows before adding any. Cells at the end of a row may be left out.
  void make_room_for(const Row& row);
  void add(const Row& row);
  void finish();

 private:
  std::string line_of(const Row& row) const;
  void print_row(const Row& row);
  void print_heading();
  void print_fitted() const;
  void widen(const Row& row);

  Format format_;
  std::vector<std::string> columns_;
  Print print_;
  std::optional<int> terminal_width_;
  std::vector<std::size_t> widths_;
  std::vector<bool> numeric_;
  std::vector<Row> waiting_;
  bool widths_known_ = false;
  bool started_ = false;
};

}  // namespace whet
