#include "ui/model/volume.h"

#include <algorithm>
#include <utility>

namespace whet::ui {

Volume::Volume(Events& events, Preferences& preferences, Session& session)
    : events_(events), preferences_(preferences), session_(session) {
  session.input_changed.connect(&lifetime_, [this] {
    hears_live_input_ = false;
    send();
  });
  session.audio_failed.connect(&lifetime_, [this](const std::string& cause) {
    if (muted() || std::exchange(has_told_of_silence_, true)) return;
    events_.notice({.kind = Notice::Kind::kWarning, .text = "Playing silently: " + qt(cause), .topic = "audio"});
  });
  send();
}

int Volume::percent() const { return std::clamp(preferences_.get("volume").toInt(100), 0, 100); }

void Volume::set_percent(int percent) {
  preferences_.set("volume", std::clamp(percent, 0, 100));
  set_muted(false);
}

bool Volume::muted() const { return session_.info().live() ? !hears_live_input_ : mutes_files(); }

void Volume::set_muted(bool muted) {
  if (session_.info().live()) {
    hears_live_input_ = !muted;
  } else {
    preferences_.set("muted", muted);
  }
  send();
  events_.changed();
}

void Volume::send() {
  const bool silent = mutes_files() && !hears_live_input_;
  session_.player().set_loudness({.volume = silent ? 0 : percent() / 100.0, .live_inputs = hears_live_input_});
}

}  // namespace whet::ui
