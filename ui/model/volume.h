// How loudly inputs are played. A file keeps the last choice, and each live input starts muted.
#pragma once

#include "ui/model/session.h"

namespace whet::ui {

class Volume {
 public:
  Volume(Events& events, Preferences& preferences, Session& session);

  int percent() const;
  // It also unmutes.
  void set_percent(int percent);
  bool muted() const;
  void set_muted(bool muted);

 private:
  bool mutes_files() const { return preferences_.get("muted").toBool(); }
  void send();

  Events& events_;
  Preferences& preferences_;
  Session& session_;
  bool hears_live_input_ = false;
  bool has_told_of_silence_ = false;
  QObject lifetime_;
};

}  // namespace whet::ui
