#include "ui/model/workspace.h"

#include <QDir>
#include <QJsonDocument>
#include <algorithm>

namespace whet::ui {
namespace {

Chain last_chain(const Preferences& preferences) {
  try {
    return parse_preset(QJsonDocument(preferences.get("chain").toObject()).toJson().toStdString(), "chain").chain;
  } catch (const Error&) {
    return builtin_presets().front().chain;
  }
}

double first_strength(const Launch& launch, const Preferences& preferences) {
  const double last = std::clamp(preferences.get("strength").toDouble(1), 0.0, strength_parameter().maximum);
  return launch.strength.value_or(launch.chain ? 1 : last);
}

View last_view(const Preferences& preferences) {
  const auto* name = std::ranges::find(kViewNames, preferences.get("view").toString().toStdString());
  return name == kViewNames.end() ? View::kSideBySide : static_cast<View>(name - kViewNames.begin());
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
      captures(events, preferences, session, microphones) {
  session.set_source_options(launch.source);
  session.set_backend(launch.backend);
  session.present([&](Presentation& shown) { shown.view = launch.view.value_or(last_view(preferences)); });

  const auto remember_chain = [this] {
    preferences.set("strength", document.strength());
    try {
      const std::string preset = format_preset({.name = "last", .chain = document.chain()});
      preferences.set("chain", QJsonDocument::fromJson(QByteArray::fromStdString(preset)).object());
    } catch (const std::exception& error) {
      events.notice({.kind = Notice::Kind::kWarning, .text = qt(error.what()), .topic = "edit"});
    }
  };
  remember_chain();
  document.edited.connect(&lifetime_, remember_chain);
  events.changed.connect(&lifetime_, [this] {
    preferences.set("view", qt(kViewNames.at(static_cast<std::size_t>(session.presentation().view))));
  });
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
