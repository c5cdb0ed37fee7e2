// Saves a plot of the chains on screen. A clip is measured afresh for it, so that every curve is whole and is the
// export's; playing skips frames, and takes the fast network.
#pragma once

#include <thread>

#include "pipeline/compare.h"
#include "ui/model/filtering.h"
#include "ui/model/measured_region.h"
#include "ui/model/metric_log.h"
#include "ui/model/timeline.h"

namespace whet::ui {

class PlotSaver {
 public:
  PlotSaver(Events& events, const Session& session, const Timeline& timeline, const MeasuredRegion& region,
            const Filtering& filtering, const MetricLog& log)
      : events_(events), session_(session), timeline_(timeline), region_(region), filtering_(filtering), log_(log) {}

  // It returns at once. Progress, and the outcome, come as notices.
  void save(const std::string& path);

 private:
  FrameRange range() const;
  CompareJob job_for(const std::string& path) const;
  void measure(CompareJob job, const std::stop_token& stop);

  Events& events_;
  const Session& session_;
  const Timeline& timeline_;
  const MeasuredRegion& region_;
  const Filtering& filtering_;
  const MetricLog& log_;
  bool measuring_ = false;
  std::jthread thread_;
};

}  // namespace whet::ui
