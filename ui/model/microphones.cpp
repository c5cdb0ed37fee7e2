#include "ui/model/microphones.h"

#include <utility>

namespace whet::ui {

Microphones::Microphones(Events& events, Preferences& preferences, Session& session, const std::string& first)
    : events_(events),
      preferences_(preferences),
      session_(session),
      chosen_(first.empty() ? preferences.get("microphone").toString().toStdString() : first) {
  events.changed.connect(&lifetime_, [this] { follow_input(); });
}

void Microphones::rescan() {
  events_.worker.run([this]() -> Task {
    std::vector<MicrophoneInfo> found;
    std::string problem;
    try {
      found = list_microphones();
    } catch (const Error& error) {
      problem = error.what();
    }
    return [this, found, problem] {
      if (found == all_ && problem == problem_) return;
      all_ = found;
      problem_ = problem;
      listed();
    };
  });
}

void Microphones::choose(const std::string& name) {
  chosen_ = name;
  preferences_.set("microphone", qt(name));
  if (is_live_) listen_to(name);
  events_.changed();
}

void Microphones::follow_input() {
  const bool is_live = session_.info().live();
  if (std::exchange(is_live_, is_live) == is_live) return;
  if (is_live) rescan();
  listen_to(is_live ? chosen_ : "");
}

void Microphones::listen_to(const std::string& name) {
  warn({});
  const auto warn_later = [this, &events = events_](const Message& warning) {
    events.dispatcher.post([this, warning] { warn(warning.text); });
  };
  // Opening and closing both wait for the server.
  events_.worker.run([this, name, warn_later, last = std::exchange(active_, nullptr), opening = ++opening_]() mutable {
    last.reset();
    if (name.empty()) return Task();
    try {
      return Task([this, opening, microphone = std::make_shared<Microphone>(name, warn_later)] {
        if (opening != opening_) return;
        active_ = microphone;
        events_.changed();
      });
    } catch (const Error& error) {
      warn_later(std::string("Recordings will have no microphone: ") + error.what());
      return Task();
    }
  });
}

void Microphones::warn(const std::string& text) const {
  events_.notice({.kind = Notice::Kind::kWarning, .text = qt(text), .topic = "microphone"});
}

}  // namespace whet::ui
