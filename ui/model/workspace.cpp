#include "ui/model/workspace.h"

#include <QDir>
#include <algorithm>

#include "ui/model/json_values.h"

namespace whet::ui {
namespace {

Chain last_chain(const Preferences& preferences) {
  try {
    return chain_from_json(preferences.get("chain"));
  } catch (const Error&) {
    return builtin_presets().front().chain;
  }
}

double first_strength(const Launch& launch, const Preferences& preferences) {
  const double last = std::clamp(preferences.get("strength").toDouble(1), 0.0, strength_parameter().maximum);
  return launch.strength.value_or(launch.chain ? 1 : last);
}

View last_view(const Preferences& preferences) {
  return choice_from_json<View>(preferences.get("view"), kViewNames).value_or(View::kSideBySide);
}

}  // namespace

Workspace::Workspace(const Launch& launch)
    : preferences(events, launch.settings_folder / "window.json"),
      document(events, launch.chain ? *launch.chain : last_chain(preferences), first_strength(launch, preferences)),
      presets(events, document, launch.settings_folder / "presets"),
      cameras(events, preferences, launch.access),
      session(events, preferences, cameras, document),
      microphones(events, preferences, session, launch.microphone),
      call(events, cameras, session, launch.access),
      captures(events, preferences, session, microphones),
      exporter(events, launch.settings_folder / "queue") {
  session.set_source_options(launch.source);
  session.set_backend(launch.backend);
  session.present([&](Presentation& shown) { shown.view = launch.view.value_or(last_view(preferences)); });

  document.set_origin(
      presets.own_match().value_or(launch.chain ? "" : preferences.get("preset").toString().toStdString()));
  const auto remember_chain = [this] {
    preferences.set("preset", qt(document.origin()));
    preferences.set("strength", document.strength());
    try {
      preferences.set("chain", chain_to_json(document.chain()));
    } catch (const std::exception& error) {
      events.notice({.kind = Notice::Kind::kWarning, .text = qt(error.what()), .topic = "edit"});
    }
  };
  remember_chain();
  document.edited.connect(&lifetime_, remember_chain);
  events.changed.connect(&lifetime_,
                         [this] { preferences.set("view", choice_to_json(session.presentation().view, kViewNames)); });
  session.input_changed.connect(&lifetime_, [this] {
    metrics.clear();
    assessment.clear();
  });
  const auto hold_if_paused = [this] {
    if (!session.status().playing) assessment.hold();
  };
  events.changed.connect(&lifetime_, hold_if_paused);
  session.measured.connect(&lifetime_, [this, hold_if_paused](const PreviewMeasurement& measurement) {
    metrics.add(measurement);
    assessment.add(measurement);
    hold_if_paused();
  });
  session.input_changed.connect(&lifetime_, [this, last = std::pair<std::string, CameraRequest>()]() mutable {
    const std::pair input(session.input(), session.source_options().camera);
    if (std::exchange(last, input) != input) document.forget_crop();
  });
}

ExportJob Workspace::suggest_export() const {
  ExportJob job{.input = session.input().empty() ? "INPUT" : session.input(),
                .source = session.source_options(),
                .range = {.start = session.marks().in, .end = session.marks().out},
                .chain = document.applied(),
                .backend = session.backend(),
                .wipe = session.presentation().wipe};
  if (const auto& active = cameras.active()) {
    job.input = active->camera.device;
    job.source.camera = active->request;
  }
  const QString extension = session.info().kind == SourceKind::kStill ? ".png" : ".mp4";
  const QFileInfo file(qt(job.input));
  const QDir folder(file.isFile() ? file.absolutePath() : standard_folder(QStandardPaths::MoviesLocation));
  const QString stem = file.isFile() ? file.completeBaseName() : "whet";
  job.output = folder.filePath(stem + "-sharpened" + extension).toStdString();
  return job;
}

}  // namespace whet::ui
