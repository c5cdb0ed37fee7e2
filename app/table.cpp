#include "table.h"

#include <nlohmann/json.hpp>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "core/standard_output.h"
#include "core/text.h"
#include "core/utf8.h"
#include "fitted_table.h"
#include "media/writer.h"

namespace whet {
namespace {

constexpr std::size_t kNumberWidth = 9;

bool is_number(const Cell& cell) {
  return std::holds_alternative<double>(cell) || std::holds_alternative<std::int64_t>(cell);
}

std::string plain(const Cell& cell, int decimals) {
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  if (const auto* count = std::get_if<std::int64_t>(&cell)) return std::to_string(*count);
  if (const auto* number = std::get_if<double>(&cell)) return fmt::format("{:.{}f}", *number, decimals);
  if (const auto* yes = std::get_if<bool>(&cell)) return *yes ? "yes" : "no";
  return "";
}

std::string shown(const Cell& cell) { return printable(plain(cell, 4), 400); }

std::string csv(const Cell& cell) {
  std::string text = plain(cell, 6);
  if (!std::holds_alternative<std::string>(cell)) return text;
  text = encode_utf8(decode_utf8(text));
  // A spreadsheet would run these as formulas. It may also split at semicolons and tabs.
  const bool is_formula = trimmed(text).find_first_of("=+-@") == 0 && !parse_number(text);
  if (is_formula || text.find_first_of("\t\r") == 0) text.insert(0, "'");
  return text.find_first_of(",;\t\"\r\n") == std::string::npos ? text : csv_quoted(text);
}

std::string json(const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) {
    return nlohmann::json(*text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
  if (const auto* yes = std::get_if<bool>(&cell)) return *yes ? "true" : "false";
  const auto* number = std::get_if<double>(&cell);
  return is_number(cell) && (number == nullptr || std::isfinite(*number)) ? plain(cell, 6) : "null";
}

}  // namespace

void print_result(std::string_view text) {
  const int failure = write_standard_output(text);
  if (failure == EPIPE) throw ClosedPipe();
  if (failure != 0) throw_write_error("standard output", failure);
}

Table::Table(Format format, std::vector<std::string> columns, Print print)
    : format_(format), columns_(std::move(columns)), print_(std::move(print)), numeric_(columns_.size()) {
  for (const std::string& column : columns_) widths_.push_back(column.size());
}

Table::Table(Format format, std::vector<std::string> columns) : Table(format, std::move(columns), print_result) {
  terminal_width_ = output_width();
}

std::string Table::line_of(const Row& row) const {
  std::string line;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (format_ == Format::kCsv) {
      line += (i > 0 ? "," : "") + csv(row[i]);
    } else if (format_ == Format::kJson) {
      line += fmt::format("{}\"{}\": {}", i > 0 ? ", " : "", columns_[i], json(row[i]));
    } else {
      line += numeric_[i] ? fmt::format("{:>{}}  ", shown(row[i]), widths_[i])
                          : fmt::format("{:<{}}  ", shown(row[i]), widths_[i]);
    }
  }
  if (format_ == Format::kTable) line.erase(line.find_last_not_of(' ') + 1);
  return format_ == Format::kJson ? "\n  {" + line + "}" : line + '\n';
}

void Table::print_heading() {
  started_ = true;
  print_(format_ == Format::kJson ? "[" : line_of({columns_.begin(), columns_.end()}));
}

void Table::print_row(const Row& row) {
  const bool first = !started_;
  if (first) print_heading();
  print_((format_ == Format::kJson && !first ? "," : "") + line_of(row));
}

void Table::widen(const Row& row) {
  for (std::size_t i = 0; i < row.size() && !started_; ++i) {
    numeric_[i] = numeric_[i] || is_number(row[i]);
    widths_[i] =
        std::max({widths_[i], shown(row[i]).size(), std::holds_alternative<double>(row[i]) ? kNumberWidth : 0});
  }
}

void Table::make_room_for(const Row& row) {
  widen(row);
  widths_known_ = true;
}

void Table::add(const Row& row) {
  widen(row);
  if (format_ == Format::kTable && !widths_known_ && !std::ranges::all_of(row, is_number)) {
    waiting_.push_back(row);
  } else {
    print_row(row);
  }
}

void Table::print_fitted() const {
  std::vector<FittedColumn> columns;
  columns.reserve(columns_.size());
  for (std::size_t i = 0; i < columns_.size(); ++i) columns.push_back({columns_[i], numeric_[i]});
  std::vector<std::vector<std::string>> rows;
  for (const Row& row : waiting_) std::ranges::transform(row, std::back_inserter(rows.emplace_back()), shown);
  print_(fitted_table(columns, rows, *terminal_width_, columns.size()));
}

void Table::finish() {
  if (terminal_width_ && !started_ && !waiting_.empty()) {
    print_fitted();
    return;
  }
  for (const Row& row : waiting_) print_row(row);
  if (!started_) print_heading();
  if (format_ == Format::kJson) print_("\n]\n");
}

}  // namespace whet
