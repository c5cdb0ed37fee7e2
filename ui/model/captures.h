// Snapshots and recordings. They go straight to a folder, named by the time, so that no dialog costs the moment.
#pragma once

#include <QElapsedTimer>
#include <QStandardPaths>

#include "ui/model/assessment.h"
#include "ui/model/microphones.h"
#include "ui/model/viewing.h"

namespace whet::ui {

// The user's own folder of that kind if there is one, else their home.
QString standard_folder(QStandardPaths::StandardLocation kind);

class Captures {
 public:
  Captures(Events& events, Preferences& preferences, Session& session, const Viewing& viewing,
           const Assessment& assessment, const Microphones& microphones);

  // The result at its full size, as PNG, in the colours that the window shows.
  void take_snapshot();
  // The same for the view on screen, with its labels; side by side if that is the result alone. Of the grid, the part
  // that its panes show.
  void take_comparison_snapshot();

  bool can_record() const;
  void toggle_recording();
  double recorded_seconds() const { return static_cast<double>(recording_for_.elapsed()) / 1000; }

 private:
  void save(std::function<Frame()> picture, const std::string& name, bool offers_comparison);
  std::string fresh_path(QStandardPaths::StandardLocation usual_folder, const QString& ending) const;
  void report(const Recording& recording) const;

  Events& events_;
  Preferences& preferences_;
  Session& session_;
  const Viewing& viewing_;
  const Assessment& assessment_;
  const Microphones& microphones_;
  QElapsedTimer recording_for_;
  QObject lifetime_;
};

}  // namespace whet::ui
