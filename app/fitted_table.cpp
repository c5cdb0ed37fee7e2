#include "fitted_table.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <numeric>

#include "core/text.h"
#include "core/utf8.h"
#include "core/wrap.h"

namespace whet {
namespace {

constexpr int kGap = 2;

// Chinese, Japanese, Korean and emoji take two cells, and accents that combine take none.
int cells_of(std::string_view text) {
  int cells = 0;
  for (const char32_t letter : decode_utf8(text)) {
    const auto within = [&](char32_t first, char32_t last) { return letter >= first && letter <= last; };
    const bool wide = within(0x2E80, 0xD7A3) || within(0xFF00, 0xFF60) || letter >= 0x1F300;
    cells += wide ? 2 : within(0x300, 0x36F) ? 0 : 1;
  }
  return cells;
}

int total_of(const std::vector<int>& widths) {
  return std::reduce(widths.begin(), widths.end()) + kGap * (static_cast<int>(widths.size()) - 1);
}

// Takes from the widest column of text each time. False if they all become too narrow to read.
bool squeeze(std::span<const FittedColumn> columns, std::vector<int>& widths, int width) {
  constexpr int kNarrowest = 12;
  while (total_of(widths) > width) {
    int* widest = nullptr;
    for (std::size_t i = 0; i < widths.size(); ++i) {
      if (!columns[i].numeric && widths[i] > (widest != nullptr ? *widest : kNarrowest)) widest = &widths[i];
    }
    if (widest == nullptr) return false;
    --*widest;
  }
  return true;
}

std::string lines_of(std::span<const FittedColumn> columns, const std::vector<std::string>& row,
                     const std::vector<int>& widths) {
  std::vector<std::vector<std::string>> cells;
  std::size_t height = 0;
  for (std::size_t i = 0; i < widths.size(); ++i) {
    cells.push_back(wrap_text(row[i], [&](const std::string& line) { return cells_of(line) <= widths[i]; }));
    height = std::max(height, cells.back().size());
  }
  std::string lines;
  for (std::size_t y = 0; y < height; ++y) {
    std::string line;
    for (std::size_t i = 0; i < widths.size(); ++i) {
      const std::string text = y < cells[i].size() ? cells[i][y] : "";
      const std::string padding(std::max(widths[i] - cells_of(text), 0), ' ');
      line.append(columns[i].numeric ? padding : text).append(columns[i].numeric ? text : padding).append(kGap, ' ');
    }
    lines += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return lines;
}

}  // namespace

std::optional<int> output_width() {
  if (isatty(STDOUT_FILENO) == 0) return std::nullopt;
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string fitted_table(std::span<const FittedColumn> columns, std::span<const std::vector<std::string>> rows,
                         int width, std::size_t needed) {
  std::vector<std::vector<std::string>> texts(1);
  for (const FittedColumn& column : columns) texts.front().push_back(column.heading);
  texts.insert(texts.end(), rows.begin(), rows.end());
  std::vector<int> natural(columns.size());
  for (std::vector<std::string>& row : texts) {
    row.resize(columns.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      row[i] = printable(row[i], 400);
      natural[i] = std::max(natural[i], cells_of(row[i]));
    }
  }
  while (natural.size() > needed && total_of(natural) > width) natural.pop_back();
  std::vector<int> widths = natural;
  while (!squeeze(columns, widths, width) && natural.size() > 1) {
    natural.pop_back();
    widths = natural;
  }
  widths.front() = std::min(widths.front(), width);

  std::string table;
  for (const std::vector<std::string>& row : texts) table += lines_of(columns, row, widths);
  return table;
}

}  // namespace whet
