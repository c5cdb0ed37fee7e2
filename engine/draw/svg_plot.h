// Charts of values over time, with one legend, as an SVG document.
#pragma once

#include <string>
#include <vector>

namespace whet {

struct PlotPoint {
  double seconds = 0;
  double value = 0;  // NaN breaks the curve
};

struct Chart {
  std::string title;
  std::string explanation;
  double least_top = 0;                        // of its scale, so that what is too small to see does not look large
  std::vector<std::vector<PlotPoint>> curves;  // one for each name of the legend, in order of time
};

struct Plot {
  std::string title;
  std::vector<std::string> legend;
  bool starts_with_baseline = false;  // which is drawn in grey
  std::vector<Chart> charts;
};

// The texts may hold any bytes. A long curve is thinned out, and keeps its peaks.
std::string to_svg(const Plot& plot);

}  // namespace whet
