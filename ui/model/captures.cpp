#include "ui/model/captures.h"

#include <QDateTime>
#include <QDir>
#include <QRegularExpression>

#include "draw/sheet.h"
#include "media/sdr_converter.h"
#include "pipeline/sink_queue.h"
#include "pipeline/view_composer.h"

namespace whet::ui {

QString standard_folder(QStandardPaths::StandardLocation kind) {
  const QString folder = QStandardPaths::writableLocation(kind);
  return QFileInfo(folder).isDir() ? folder : QDir::homePath();
}

Captures::Captures(Events& events, Preferences& preferences, Session& session, const Viewing& viewing,
                   const Assessment& assessment, const Microphones& microphones)
    : events_(events),
      preferences_(preferences),
      session_(session),
      viewing_(viewing),
      assessment_(assessment),
      microphones_(microphones) {
  session.recorded.connect(&lifetime_, [this](const Recording& recording) { report(recording); });
}

void Captures::take_snapshot() {
  session_.when_arrived([this] {
    const std::optional<Preview>& preview = session_.preview();
    if (!preview) return;
    save([result = preview->result] { return result; }, preview->names.result,
         viewing_.presentation().view != View::kResult || !preview->grid.empty());
  });
}

void Captures::take_comparison_snapshot() {
  session_.when_arrived([this] {
    if (!session_.preview()) return;
    const Preview& preview = *session_.preview();
    if (!preview.grid.empty() && !preview.placement.panes.empty()) {
      std::vector<SheetPane> panes;
      for (const auto& [name, picture] : preview.grid) {
        panes.push_back({picture, preview.placement.panes.front().projection, name});
        if (const PaneAssessment* assessed = assessment_.of_pane(name))
          panes.back().notes = {assessed->words, assessed->figures};
      }
      save([panes] { return SheetComposer().compose(panes, true); }, "grid", false);
      return;
    }
    const Presentation& shown = viewing_.presentation();
    const View view = shown.view == View::kResult ? View::kSideBySide : shown.view;
    save(
        [preview, view, wipe = shown.wipe] {
          return ViewComposer(view, wipe, preview.names).compose(preview.baseline, preview.result);
        },
        preview.names.result + " compared", false);
  });
}

void Captures::save(std::function<Frame()> picture, const std::string& name, bool offers_comparison) {
  constexpr int kLongestName = 48;
  static const QRegularExpression unfit_for_a_file(R"([^\p{L}\p{N}.]+)");
  const QString words =
      qt(name).toLower().replace(unfit_for_a_file, " ").left(kLongestName).trimmed().replace(' ', '-');
  const std::string path = fresh_path(QStandardPaths::PicturesLocation, "-" + words + ".png");
  events_.worker.run([this, picture = std::move(picture), path, offers_comparison]() -> Task {
    Writer writer({.output = path, .sdr = true});
    writer.write(SdrConverter(false).convert(picture()));
    writer.finish({});
    return [this, path, offers_comparison] {
      if (!offers_comparison) {
        events_.report_saved("Saved", path);
        return;
      }
      events_.notice({.text = "Saved " + QFileInfo(qt(path)).absoluteFilePath() + "\nThat is the result alone.",
                      .topic = "Saved",
                      .remedy_name = "Save the comparison too",
                      .remedy = [this] { take_comparison_snapshot(); }});
    };
  });
}

bool Captures::can_record() const {
  const PlayerStatus& status = session_.status();
  return status.input.phase == InputState::Phase::kOpen && status.input.info.live() && !status.ended;
}

void Captures::toggle_recording() {
  if (session_.status().recording) {
    session_.player().stop_recording();
  } else if (can_record()) {
    recording_for_.start();
    Microphone* microphone = microphones_.active();
    if (microphone == nullptr && !microphones_.chosen().empty()) {
      events_.notice({.kind = Notice::Kind::kWarning,
                      .text = "The microphone is not there, so this recording is without it.",
                      .topic = "microphone"});
    }
    session_.player().start_recording({.output = fresh_path(QStandardPaths::MoviesLocation, ".mp4"),
                                       .encoding = {.speed = Speed::kFast},
                                       .microphone = microphone != nullptr ? microphone->listen() : nullptr});
  }
}

std::string Captures::fresh_path(QStandardPaths::StandardLocation usual_folder, const QString& ending) const {
  const QDir folder(preferences_.get("capture_folder").toString(standard_folder(usual_folder)));
  const QString time = QDateTime::currentDateTime().toString("yyyyMMdd-HHmmss-zzz");
  return folder.filePath("whet-" + time + ending).toStdString();
}

void Captures::report(const Recording& recording) const {
  if (!recording.failure.empty()) {
    const std::string kept = recording.frames > 0 ? ". What came before is in " + recording.path : "";
    events_.report_error("The recording stopped: " + recording.failure + kept);
    return;
  }
  events_.report_saved("Recorded", recording.path);
  if (recording.frames_lost == 0) return;
  events_.notice(
      {.kind = Notice::Kind::kWarning, .text = qt(describe_lost_frames(recording.frames_lost, recording.frames))});
}

}  // namespace whet::ui
