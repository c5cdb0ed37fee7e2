// Tells the player which chains to run, under which names and on which back end, and tells the user if it cannot.
#pragma once

#include "ui/model/grid.h"

namespace whet::ui {

class Filtering {
 public:
  Filtering(Events& events, Session& session, ChainDocument& document, PresetShelf& presets, Grid& grid);

  Backend backend() const { return sent_.backend; }
  void set_backend(Backend backend);
  const Processing& processing() const { return sent_; }
  // Of the present chain, and of what it is compared with.
  const PaneNames& names() const { return sent_.names; }

 private:
  void send(Backend backend);
  void report_failure(const std::string& cause);

  Events& events_;
  Session& session_;
  const ChainDocument& document_;
  const PresetShelf& presets_;
  const Grid& grid_;
  Processing sent_;
  QObject lifetime_;
};

}  // namespace whet::ui
