#include "ui/model/workspace.h"

#include <QDir>

#include "core/text.h"
#include "ui/model/json_values.h"
#include "ui/model/last_chain.h"

namespace whet::ui {
namespace {

// Null counts as left out.
QJsonValue stored_or(const Preferences& preferences, const QString& key, const QJsonValue& otherwise) {
  const QJsonValue stored = preferences.get(key);
  return stored.isUndefined() || stored.isNull() ? otherwise : stored;
}

double last_strength(Preferences& preferences) {
  const Parameter& strength = strength_parameter();
  const double last = stored_or(preferences, "strength", 1).toDouble(-1);
  if (last >= 0 && last <= strength.maximum) return last;
  preferences.report_damage("strength must be " + allowed_values(strength));
  return 1;
}

View last_view(Preferences& preferences) {
  const QJsonValue stored = stored_or(preferences, "view", choice_to_json(View::kSideBySide, kViewNames));
  const std::optional<View> view = choice_from_json<View>(stored, kViewNames);
  if (!view) preferences.report_damage("view must be " + alternatives(kViewNames));
  return view.value_or(View::kSideBySide);
}

// The stored values are read even where the launch overrides them, so that damage is noticed.
void begin_document(ChainDocument& document, const Launch& launch, Preferences& preferences,
                    const PresetShelf& presets) {
  LastChain first = recall_chain(preferences);
  const double strength = last_strength(preferences);
  if (launch.chain) first = {*launch.chain, {.name = launch.preset, .own = presets.has_own(launch.preset)}};
  if (launch.upscale) first.chain = with_upscale(first.chain, *launch.upscale);
  if (const auto entry = presets.basis(first.chain, first.origin); entry && !first.origin.own) {
    first.origin = presets.entries()[*entry].as_origin();
  }
  document.begin_with(first.chain, launch.strength.value_or(launch.chain ? 1 : strength), first.origin);
}

}  // namespace

Workspace::Workspace(const Launch& launch)
    : preferences(events, launch.settings_folder / "window.json"),
      document(events),
      presets(events, document, launch.settings_folder / "presets"),
      cameras(events, preferences, launch.access),
      session(events, preferences, cameras),
      microphones(events, preferences, session, launch.microphone),
      call(events, cameras, session, launch.access),
      captures(events, preferences, session, viewing, assessment, microphones),
      exporter(events, launch.settings_folder / "queue") {
  session.set_source_options(launch.source);
  filtering.set_backend(launch.backend);
  viewing.present([&](Presentation& shown) { shown.view = launch.view.value_or(last_view(preferences)); });

  begin_document(document, launch, preferences, presets);
  grid.set_shown(launch.grid);
  const auto remember = [this] {
    preferences.set("strength", document.strength());
    try {
      remember_chain(preferences, {document.chain(), document.origin()});
    } catch (const std::exception& error) {
      events.notice({.kind = Notice::Kind::kWarning, .text = qt(error.what()), .topic = "edit"});
    }
  };
  remember();
  document.edited.connect(&lifetime_, remember);
  events.changed.connect(&lifetime_,
                         [this] { preferences.set("view", choice_to_json(viewing.presentation().view, kViewNames)); });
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
                .range = {.start = timeline.marks().in, .end = timeline.marks().out},
                .chain = document.applied(),
                .backend = filtering.backend(),
                .wipe = viewing.presentation().wipe,
                .names = filtering.names()};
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
