#include "ui/model/metrics.h"

namespace whet::ui {

bool is_plotted(const Preferences& preferences, const Metric& metric) {
  const bool at_first = metric.name == "entropy1" || metric.name == "gradient";
  return preferences.get("plots").toBool(true) && preferences.get("plotted")[qt(metric.name)].toBool(at_first);
}

void set_plotted(Preferences& preferences, const Metric& metric, bool plotted) {
  QJsonObject choices = preferences.get("plotted").toObject();
  choices[qt(metric.name)] = plotted;
  preferences.set("plotted", choices);
  if (plotted) preferences.set("plots", true);
}

}  // namespace whet::ui
