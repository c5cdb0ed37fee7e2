// The part of the clip that is played and exported, and whether it loops.
#pragma once

#include "ui/model/session.h"

namespace whet::ui {

class Timeline {
 public:
  Timeline(Events& events, Preferences& preferences, Session& session);

  bool looping() const { return looping_; }
  void set_looping(bool looping);
  const Marks& marks() const { return marks_; }
  void set_marks(const Marks& marks);
  // The frame on screen becomes the first, or the last, between the marks.
  void mark_in();
  void mark_out();

 private:
  Events& events_;
  Session& session_;
  bool looping_ = false;
  Marks marks_;
  QObject lifetime_;
};

}  // namespace whet::ui
