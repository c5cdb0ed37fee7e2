// Works out in the background what an export will come to, for a dialog whose choices keep changing.
#pragma once

#include <stop_token>

#include "ui/model/events.h"
#include "ui/model/export_task.h"

namespace whet::ui {

// It may read folders, and throw Error, on any thread.
using Planner = std::function<ExportPlan()>;

struct Forecast {
  QString files;    // such as "12 files; 3 done already"
  QString cost;     // such as "About 48 MB, in 2 minutes"; empty until it is known
  QString problem;  // why it would fail
};

QString describe_bytes(double bytes);
QString describe_wait(double seconds);

class Estimator {
 public:
  explicit Estimator(Events& events);
  Estimator(const Estimator&) = delete;
  Estimator& operator=(const Estimator&) = delete;
  ~Estimator() { stop(); }

  // Abandons the last one.
  void start(Planner planner);
  void stop() { stop_->request_stop(); }

  Signal<Forecast> improved;

 private:
  void estimate(const Planner& planner, const std::stop_token& stop);

  Events& events_;
  std::optional<std::stop_source> stop_{std::in_place};
  Worker worker_;
};

}  // namespace whet::ui
