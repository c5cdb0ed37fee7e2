// How each metric is named and explained, and which of them are plotted.
#pragma once

#include <array>
#include <string_view>

#include "pipeline/playback/reports.h"
#include "ui/model/preferences.h"

namespace whet::ui {

struct Metric {
  std::string_view name;  // its column, and its action
  const char* label;
  const char* meaning;  // in one short line
  const char* unit;
  int decimals;
  double least_span;  // of a plot's scale, so that a steady value looks steady
  double PictureMetrics::* value;

  QString spell(double amount) const { return QString::number(amount, 'f', decimals); }
};

inline constexpr std::array kMetrics{
    Metric{"entropy1", "Entropy", "The variety of tones. Clipping lowers it.", " bits", 2, 0.2,
           &PictureMetrics::entropy1},
    Metric{"gradient", "Gradient", "Mean steepness. Sharpening raises it.", "", 2, 0.4, &PictureMetrics::gradient},
    Metric{"entropy2adj", "Pair entropy", "Fine detail raises it, and so does noise.", " bits", 2, 0.2,
           &PictureMetrics::entropy2adj},
    Metric{"edge_width", "Edges", "How wide edges are. Less is sharper.", " px", 1, 1, &PictureMetrics::edge_width},
    Metric{"noise", "Noise", "Grain, in levels of 255. Less is cleaner.", " levels", 1, 1, &PictureMetrics::noise},
    Metric{"halo", "Halos", "Bright and dark rims beside edges.", "%", 0, 10, &PictureMetrics::halo}};

bool is_plotted(const Preferences& preferences, const Metric& metric);
// Plotting one also brings the plots into view.
void set_plotted(Preferences& preferences, const Metric& metric, bool plotted);

}  // namespace whet::ui
