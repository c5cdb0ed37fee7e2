#include "ui/model/timeline.h"

#include "pipeline/playback/transport.h"

namespace whet::ui {

Timeline::Timeline(Events& events, Preferences& preferences, Session& session) : events_(events), session_(session) {
  session.input_changed.connect(&lifetime_, [this, &preferences] {
    if (!session_.resuming()) {
      marks_ = {};
      looping_ = session_.input() == "demo" || preferences.get("loop").toBool();
    }
    session_.player().set_marks(marks_);
    session_.player().set_looping(looping_);
  });
}

void Timeline::set_looping(bool looping) {
  looping_ = looping;
  session_.player().set_looping(looping);
  events_.changed();
}

void Timeline::set_marks(const Marks& marks) {
  marks_ = marks;
  session_.player().set_marks(marks);
  events_.changed();
}

void Timeline::mark_in() {
  session_.when_arrived([this] {
    const bool before_out = marks_.out && session_.position() < *marks_.out - kTimeSlack;
    set_marks({.in = session_.position(), .out = before_out ? marks_.out : std::nullopt});
  });
}

void Timeline::mark_out() {
  session_.when_arrived([this] {
    if (!session_.preview()) return;
    set_marks({.in = marks_.in <= session_.position() + kTimeSlack ? marks_.in : 0,
               .out = end_time(session_.preview()->original, session_.info())});
  });
}

}  // namespace whet::ui
