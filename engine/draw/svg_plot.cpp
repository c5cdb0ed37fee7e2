#include "draw/svg_plot.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "core/text.h"
#include "core/utf8.h"
#include "core/wrap.h"
#include "draw/font.h"

namespace whet {
namespace {

constexpr int kPageWidth = 1000;
constexpr int kMargin = 20;
constexpr int kChartWidth = (kPageWidth - 2 * kMargin) / 2;
constexpr int kChartHeight = 240;
constexpr int kLetterSize = 13;
constexpr int kLineHeight = 19;
constexpr int kSwatchWidth = 40;

// XML cannot hold control characters at all, even as references.
std::string escaped(std::string_view text) {
  std::u32string safe;
  for (const char32_t letter : decode_utf8(printable(text, std::string::npos - 3))) {
    const std::size_t special = std::u32string_view(U"<>&").find(letter);
    if (special != std::u32string_view::npos) {
      safe += std::array{U"&lt;", U"&gt;", U"&amp;"}.at(special);
    } else {
      safe += letter == 0xFFFE || letter == 0xFFFF ? kReplacementCharacter : letter;
    }
  }
  return encode_utf8(safe);
}

std::string text_at(double x, double y, std::string_view text, std::string_view attributes = {}) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, attributes, escaped(text));
}

// Okabe and Ito's colours, which the colour-blind can tell apart, and then the same again with dashes.
std::string stroke_of(const Plot& plot, std::size_t curve) {
  constexpr std::array kColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"};
  constexpr std::array kDashes{"none", "7 3", "2 3", "9 3 2 3", "14 4", "4 7", "9 3 2 3 2 3", "1 6", "14 3 5 3", "4 2"};
  if (plot.starts_with_baseline && curve-- == 0) return R"(stroke="#999999" stroke-width="3")";
  return fmt::format(R"(stroke="{}" stroke-width="1.6" stroke-dasharray="{}")", kColours.at(curve % kColours.size()),
                     kDashes.at(curve / kColours.size() % kDashes.size()));
}

// Maps values to the page.
struct Axis {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  double from = 0;
  double to = 0;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  double place(double value) const { return from + (to - from) * (value - low) / (high - low); }
  // 1, 2 or 5 times a power of ten.
  double tick_step() const {
    const double least = (high - low) / 6;
    const double unit = std::pow(10, std::floor(std::log10(least)));
    return unit * (least <= unit ? 1 : least <= 2 * unit ? 2 : least <= 5 * unit ? 5 : 10);
  }
  std::vector<std::pair<double, std::string>> ticks(std::string_view unit = {}) const {
    const double step = tick_step();
    const int decimals = std::max(0, static_cast<int>(-std::floor(std::log10(step) + 1e-9)));
    std::vector<std::pair<double, std::string>> marks;
    for (auto count = std::llround(std::ceil(low / step - 1e-9)); static_cast<double>(count) * step <= high + 1e-9;
         ++count) {
      const double value = static_cast<double>(count) * step;
      marks.emplace_back(place(value), fmt::format("{:.{}f}{}", value, decimals, unit));
    }
    return marks;
  }
};

// Of the points that fall on one column of the page, the lowest and the highest say all.
std::string path_of(std::span<const PlotPoint> points, const Axis& across, const Axis& up) {
  std::string path;
  bool drawing = false;
  for (auto first = points.begin(), last = first; first != points.end(); first = last) {
    if (!std::isfinite(first->value)) {
      drawing = false;
      ++last;
      continue;
    }
    last = std::find_if(first, points.end(), [&](const PlotPoint& point) {
      return !std::isfinite(point.value) || across.place(point.seconds) >= across.place(first->seconds) + 1;
    });
    const auto [lowest, highest] = std::ranges::minmax_element(first, last, {}, &PlotPoint::value);
    const auto spell = [&](const PlotPoint& point) {
      return fmt::format("{:.1f} {:.1f}", across.place(point.seconds), up.place(point.value));
    };
    // With round ends, a line of no length is a dot, so a lone point can be seen.
    if (!std::exchange(drawing, true)) path += "M" + spell(*first);
    path += "L" + spell(*std::min(lowest, highest));
    if (lowest != highest) path += "L" + spell(*std::max(lowest, highest));
  }
  return path;
}

std::string draw_chart(const Plot& plot, const Chart& chart, double left, double top) {
  Axis across{.from = left + 52, .to = left + kChartWidth - 20};
  Axis up{.from = top + kChartHeight - 36, .to = top + 44};
  for (const std::vector<PlotPoint>& curve : chart.curves) {
    for (const PlotPoint& point : curve) {
      across.include(point.seconds);
      if (std::isfinite(point.value)) up.include(point.value);
    }
  }
  std::string svg = text_at(left, top + 14, chart.title, R"(font-weight="bold")") +
                    text_at(left, top + 31, chart.explanation, R"(font-size="11" fill="#555555")");
  if (up.low > up.high) return svg + text_at(across.from, top + 100, "Nothing to measure", R"(fill="#555555")");
  up.high = std::max(up.high, chart.least_top);
  const double room = std::max({(up.high - up.low) / 12, std::abs(up.high) / 100, 0.005});
  up.low = up.low >= 0 ? std::max(up.low - room, 0.0) : up.low - room;
  up.high += room;

  const auto rule = [](double x, double y, char direction, double end) {
    return fmt::format("<path d=\"M{:.1f} {:.1f}{}{:.1f}\" stroke=\"#e2e2e2\"/>\n", x, y, direction, end);
  };
  for (const auto& [y, label] : up.ticks()) {
    svg += rule(across.from, y, 'H', across.to) +
           text_at(across.from - 6, y + 4, label, R"(font-size="11" text-anchor="end")");
  }
  // One frame, such as a still, is a level line all the way.
  const bool timed = across.high > across.low;
  for (const auto& [x, label] : timed ? across.ticks(" s") : std::vector<std::pair<double, std::string>>()) {
    svg += rule(x, up.from, 'V', up.to) + text_at(x, up.from + 15, label, R"(font-size="11" text-anchor="middle")");
  }
  for (std::size_t index = 0; index < chart.curves.size(); ++index) {
    const std::vector<PlotPoint>& curve = chart.curves[index];
    if (curve.empty() || (!timed && !std::isfinite(curve.front().value))) continue;
    const std::string path =
        timed ? path_of(curve, across, up)
              : fmt::format("M{:.1f} {:.1f}H{:.1f}", across.from, up.place(curve.front().value), across.to);
    svg += fmt::format("<path d=\"{}\" fill=\"none\" {}><title>{}</title></path>\n", path, stroke_of(plot, index),
                       escaped(plot.legend.at(index)));
  }
  return svg;
}

// In as many columns as the longest name allows. Moves `top` past it.
std::string draw_legend(const Plot& plot, int& top) {
  constexpr int kRoom = kPageWidth - 2 * kMargin;
  constexpr int kSpacing = kSwatchWidth + 20;
  Font font(kLetterSize);
  int widest = 0;
  for (const std::string& name : plot.legend) widest = std::max(widest, font.width_of(name));
  const int columns = std::max(1, kRoom / (widest + kSpacing));
  const auto fits = [&](const std::string& line) { return font.width_of(line) <= kRoom - kSpacing; };
  std::string svg;
  for (std::size_t index = 0; index < plot.legend.size(); ++index) {
    const int column = static_cast<int>(index) % columns;
    const int left = kMargin + column * (widest + kSpacing);
    if (column == 0) top += kLineHeight;
    svg += fmt::format("<path d=\"M{} {}h{}\" {}/>\n", left, top - 4, kSwatchWidth - 8, stroke_of(plot, index));
    top -= kLineHeight;
    for (const std::string& line : wrap_text(plot.legend[index], fits, 4)) {
      top += kLineHeight;
      svg += text_at(left + kSwatchWidth, top, line);
    }
  }
  top += kLineHeight;
  return svg;
}

}  // namespace

std::string to_svg(const Plot& plot) {
  int top = kMargin + 16;
  std::string body = text_at(kMargin, top, plot.title, R"(font-size="17" font-weight="bold")");
  top += 6;
  body += draw_legend(plot, top);
  for (std::size_t index = 0; index < plot.charts.size(); ++index) {
    const bool on_the_right = index % 2 == 1;
    body += draw_chart(plot, plot.charts[index], kMargin + (on_the_right ? kChartWidth : 0), top);
    if (on_the_right || index + 1 == plot.charts.size()) top += kChartHeight;
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
      "font-family=\"DejaVu Sans, sans-serif\" font-size=\"{2}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n"
      "<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n{3}</svg>\n",
      kPageWidth, top, kLetterSize, body);
}

}  // namespace whet
