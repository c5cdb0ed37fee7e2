#include "ui/model/captures.h"

#include <QDateTime>
#include <QDir>

#include "pipeline/sink_queue.h"
#include "pipeline/view_composer.h"

namespace whet::ui {

QString standard_folder(QStandardPaths::StandardLocation kind) {
  const QString folder = QStandardPaths::writableLocation(kind);
  return QFileInfo(folder).isDir() ? folder : QDir::homePath();
}

Captures::Captures(Events& events, Preferences& preferences, Session& session, const Microphones& microphones)
    : events_(events), preferences_(preferences), session_(session), microphones_(microphones) {
  session.recorded.connect(&lifetime_, [this](const Recording& recording) { report(recording); });
}

void Captures::take_comparison_snapshot() {
  const View view = session_.presentation().view;
  snapshot(view == View::kResult ? View::kSideBySide : view);
}

void Captures::snapshot(View view) {
  session_.when_arrived([this, view] {
    if (!session_.preview()) return;
    const Baseline baseline = session_.compares_chains() ? Baseline::kOtherChain : Baseline::kOriginal;
    const bool leaves_out_comparison = view == View::kResult && session_.presentation().view != View::kResult;
    events_.worker.run([this, leaves_out_comparison, preview = *session_.preview(), view, baseline,
                        wipe = session_.presentation().wipe,
                        path = fresh_path(QStandardPaths::PicturesLocation, ".png")]() -> Task {
      Writer writer({.output = path});
      writer.write(ViewComposer(view, wipe, baseline).compose(preview.baseline, preview.result));
      writer.finish({});
      return [this, leaves_out_comparison, path] {
        events_.report_saved("Saved", path);
        if (!leaves_out_comparison) return;
        events_.notice({.text = "That is the result alone.",
                        .topic = "comparison",
                        .remedy_name = "Save the comparison too",
                        .remedy = [this] { take_comparison_snapshot(); }});
      };
    });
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

std::string Captures::fresh_path(QStandardPaths::StandardLocation usual_folder, const QString& extension) const {
  const QDir folder(preferences_.get("capture_folder").toString(standard_folder(usual_folder)));
  const QString time = QDateTime::currentDateTime().toString("yyyyMMdd-HHmmss-zzz");
  return folder.filePath("whet-" + time + extension).toStdString();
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
