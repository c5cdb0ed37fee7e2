#include "convolve/reshuffle/kernel_file.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "core/error.h"
#include "core/text.h"
#include "core/text_file.h"

namespace whet {
namespace {

// Keeps every sum far inside the range of a float.
constexpr double kLargestTap = 1e12;

struct Line {
  int number = 0;
  std::string text;
  bool divides = false;  // it parts two slices, and has no text
};

// What word processors and web pages put in place of a minus sign and a space.
std::string in_ascii(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, char>, 3> kLookalikes{
      {{"\u2212", '-'}, {"\u2013", '-'}, {"\u00A0", ' '}}};
  std::string plain;
  while (!text.empty()) {
    const auto* found =
        std::ranges::find_if(kLookalikes, [&](const auto& pair) { return text.starts_with(pair.first); });
    plain += found == kLookalikes.end() ? text.front() : found->second;
    text.remove_prefix(found == kLookalikes.end() ? 1 : found->first.size());
  }
  return plain;
}

// A spreadsheet saves a failed formula as #DIV/0! or the like, which must not hide the rest of its row.
std::string_view without_comment(std::string_view line) {
  constexpr std::array<std::string_view, 7> kFailures{"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                                      "#NUM!",   "#REF!", "#VALUE!"};
  const std::size_t mark = line.find('#');
  if (mark == std::string_view::npos) return line;
  const bool failure = std::ranges::any_of(kFailures, [&](auto word) { return line.substr(mark).starts_with(word); });
  return failure ? line : line.substr(0, mark);
}

// Three dashes or more, in one cell or in each.
bool is_divider(std::string_view line) {
  constexpr std::string_view kBetweenCells = " \t,;\"'";
  bool seen = false;
  for (std::size_t at = line.find_first_not_of(kBetweenCells); at != std::string_view::npos; seen = true) {
    const std::size_t end = std::min(line.find_first_not_of('-', at), line.size());
    if (end < at + 3) return false;
    at = line.find_first_not_of(kBetweenCells, end);
  }
  return seen;
}

// Leaves out comments, and the empty rows and last columns that a spreadsheet saves.
std::vector<Line> lines_with_content(std::string_view text) {
  std::vector<Line> lines;
  int number = 0;
  for (const std::string_view raw : split(text, '\n')) {
    ++number;
    std::string line = in_ascii(without_comment(raw));
    line.erase(line.find_last_not_of(" \t\r,;") + 1);
    if (trimmed(line).empty() || trimmed(line) == "\"" || line == "sep=") continue;
    const bool divides = is_divider(line);
    lines.push_back({.number = number, .text = divides ? "" : std::move(line), .divides = divides});
    if (std::ssize(lines) > kMaxKernelFrames * (kMaxKernelSide + 1)) break;
  }
  return lines;
}

// One separator holds for the whole file, so that "0,5" cannot be one number here and two there. ' ' is any blanks.
char separator_of(const std::vector<Line>& lines) {
  const auto separates = [&](char mark) {
    bool seen = false;
    for (const Line& line : lines) {
      seen = seen || line.text.find(mark) != std::string::npos;
      for (const std::string_view cell : split(line.text, mark)) {
        // Blanks alone part two numbers here, as in "0,5 1".
        if (mark != ';' && trimmed(cell).find_first_of(" \t") != std::string_view::npos) return false;
      }
    }
    return seen;
  };
  for (const char mark : {';', ',', '\t'}) {
    if (separates(mark)) return mark;
  }
  return ' ';
}

// A table may start in any column of its sheet.
void drop_empty_first_columns(std::vector<Line>& lines, char separator) {
  std::size_t empty = std::string::npos;
  for (const Line& line : lines) empty = std::min(empty, line.text.find_first_not_of(separator));
  for (Line& line : lines) line.text.erase(0, empty);
}

std::vector<std::string> cells_of(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char c : line) {
    if (c == '"') {
      quoted = !quoted;
    } else if (!quoted && (c == separator || (separator == ' ' && c == '\t'))) {
      if (separator != ' ' || !cells.back().empty()) cells.emplace_back();
    } else {
      cells.back() += c;
    }
  }
  return cells;
}

// A decimal with a point or a comma, or a fraction such as 1/16.
std::optional<double> value_of(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  const std::vector<std::string_view> parts = split(cell, '/');
  if (parts.size() > 2) return std::nullopt;
  const std::optional<double> numerator = parse_number(trimmed(parts[0]));
  const std::optional<double> denominator = parts.size() == 2 ? parse_number(trimmed(parts[1])) : 1.0;
  if (!numerator || !denominator || *denominator == 0) return std::nullopt;
  return *numerator / *denominator;
}

std::vector<double> parse_row(const Line& line, char separator, std::string_view name) {
  std::vector<double> row;
  for (const std::string& cell : cells_of(line.text, separator)) {
    const std::string_view word = trimmed(cell);
    if (word.empty()) {
      throw Error("{}, line {}: cell {} is empty; write 0 for a tap that is not used", name, line.number,
                  row.size() + 1);
    }
    const std::optional<double> value = value_of(cell);
    if (!value) {
      throw Error("{}, line {}: '{}' is not a number; use one kind of separator, and start a comment with #", name,
                  line.number, printable(word));
    }
    if (std::abs(*value) > kLargestTap) {
      throw Error("{}, line {}: {} is past the limit of {:g}; scale the kernel down", name, line.number,
                  printable(word), kLargestTap);
    }
    if (std::ssize(row) == kMaxKernelSide) {
      throw Error("{}, line {}: the row is past the limit of {} numbers; use a smaller kernel", name, line.number,
                  kMaxKernelSide);
    }
    row.push_back(*value);
  }
  return row;
}

Kernel parse_slice(std::span<const Line> lines, char separator, std::string_view name) {
  Kernel kernel;
  for (const Line& line : lines) {
    const std::vector<double> row = parse_row(line, separator, name);
    if (kernel.height == 0) kernel.width = static_cast<int>(row.size());
    if (std::ssize(row) != kernel.width) {
      throw Error("{}, line {}: the row's length is {}, but on line {} it is {}; fill short rows with 0", name,
                  line.number, row.size(), lines.front().number, kernel.width);
    }
    if (++kernel.height > kMaxKernelSide) {
      throw Error("{}, line {}: the kernel is past the limit of {} rows; use a smaller one", name, line.number,
                  kMaxKernelSide);
    }
    kernel.taps.insert(kernel.taps.end(), row.begin(), row.end());
  }
  if (kernel.width % 2 == 0) {
    throw Error("{}, line {}: {} columns have no centre; add a column of 0 to make the number odd", name,
                lines.front().number, kernel.width);
  }
  if (kernel.height % 2 == 0) {
    throw Error("{}, line {}: {} rows have no centre; add a row of 0 to make the number odd", name, lines.back().number,
                kernel.height);
  }
  return kernel;
}

void append_slice(Kernel& volume, const Kernel& slice, int line, std::string_view name) {
  if (slice.width != volume.width || slice.height != volume.height) {
    throw Error("{}, line {}: this slice is {}×{}, but the first is {}×{}; pad the smaller with 0", name, line,
                slice.width, slice.height, volume.width, volume.height);
  }
  ++volume.frames;
  volume.taps.insert(volume.taps.end(), slice.taps.begin(), slice.taps.end());
}

}  // namespace

Kernel parse_kernel(std::string_view text, std::string_view name) {
  std::vector<Line> lines = lines_with_content(text);
  if (lines.empty()) throw Error("{}: there are no numbers in it; write the kernel as rows of numbers", name);
  const char separator = separator_of(lines);
  drop_empty_first_columns(lines, separator);
  Kernel kernel;
  for (auto first = lines.begin();;) {
    const auto end = std::ranges::find_if(first, lines.end(), &Line::divides);
    if (first == end) {
      throw Error("{}, line {}: --- needs rows on both sides; remove it, or write a slice of 0 to skip a frame", name,
                  (end == lines.end() ? lines.back() : *end).number);
    }
    if (kernel.frames == kMaxKernelFrames) {
      throw Error("{}, line {}: the kernel is past the limit of {} slices; span fewer frames", name, first->number,
                  kMaxKernelFrames);
    }
    Kernel slice = parse_slice({first, end}, separator, name);
    if (first == lines.begin()) {
      kernel = std::move(slice);
    } else {
      append_slice(kernel, slice, first->number, name);
    }
    if (end == lines.end()) return kernel;
    first = end + 1;
  }
}

Kernel read_kernel_file(const std::filesystem::path& path) { return parse_kernel(read_text_file(path), path.string()); }

}  // namespace whet
