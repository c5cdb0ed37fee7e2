// The microphone that recordings take. It is listened to only while a live input is open.
#pragma once

#include "devices/audio/microphone.h"
#include "ui/model/session.h"

namespace whet::ui {

class Microphones {
 public:
  // Without `first`, the choice is the last run's.
  Microphones(Events& events, Preferences& preferences, Session& session, const std::string& first);

  const std::vector<MicrophoneInfo>& all() const { return all_; }
  // Why there are none, if that is known.
  const std::string& problem() const { return problem_; }
  // `listed` follows if anything has changed.
  void rescan();

  // A name, kDefaultMicrophone, or empty for none.
  const std::string& chosen() const { return chosen_; }
  void choose(const std::string& name);
  // Null unless the chosen one is being listened to.
  Microphone* active() const { return active_.get(); }

  Signal<> listed;

 private:
  void follow_input();
  void listen_to(const std::string& name);
  void warn(const std::string& text) const;

  Events& events_;
  Preferences& preferences_;
  Session& session_;
  std::vector<MicrophoneInfo> all_;
  std::string problem_;
  std::string chosen_;
  bool is_live_ = false;
  int opening_ = 0;  // tells late answers about an earlier one
  std::shared_ptr<Microphone> active_;
  QObject lifetime_;
};

}  // namespace whet::ui
