// Everything that the window shows and changes, with no widgets.
#pragma once

#include <filesystem>
#include <optional>

#include "filters/preset_library.h"
#include "filters/target_size.h"
#include "ui/model/assessment.h"
#include "ui/model/call.h"
#include "ui/model/captures.h"
#include "ui/model/estimator.h"
#include "ui/model/exporter.h"
#include "ui/model/exposure_adviser.h"
#include "ui/model/filtering.h"
#include "ui/model/light_hint.h"
#include "ui/model/measured_region.h"
#include "ui/model/metric_log.h"
#include "ui/model/plot_saver.h"
#include "ui/model/preset_shelf.h"
#include "ui/model/recent_streams.h"
#include "ui/model/session.h"
#include "ui/model/timeline.h"
#include "ui/model/volume.h"

namespace whet::ui {

// What is left empty comes from the last run.
struct Launch {
  std::optional<Chain> chain;
  std::string preset;  // the name by which that chain was asked for
  std::optional<TargetSize> upscale;
  std::optional<double> strength;  // but a chain that is given starts at 1
  std::optional<View> view;
  bool grid = false;
  Backend backend = Backend::kAuto;
  SourceOptions source;
  std::string microphone;
  std::filesystem::path settings_folder = config_folder();
  InputAccess access;
};

struct Workspace {
  explicit Workspace(const Launch& launch);

  // An export of the present input with the present chain and marks, to a name beside the input.
  ExportJob suggest_export() const;

  // Declared so that each outlives those that use it.
  Events events;
  Preferences preferences;
  ChainDocument document;
  PresetShelf presets;
  Cameras cameras;
  Session session;
  Timeline timeline{events, preferences, session};
  Viewing viewing{events, session};
  MeasuredRegion region{events, session};
  Grid grid{events, session, viewing, document, presets};  // before the filtering, which reads its panes after an edit
  Filtering filtering{events, session, document, presets, grid};
  MetricLog metrics;
  Assessment assessment;
  PlotSaver plot_saver{events, session, timeline, region, filtering, metrics};
  LightHint light_hint{events, session};
  RecentStreams streams{events, preferences, session};
  Volume volume{events, preferences, session};
  ExposureAdviser exposure_adviser{events, cameras, session};
  Microphones microphones;
  Call call;
  Captures captures;
  Estimator estimator{events};
  Exporter exporter;

 private:
  QObject lifetime_;
};

}  // namespace whet::ui
