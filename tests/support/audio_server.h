// A PipeWire of the test's own, with a speaker and a microphone. While it lasts, this process and its children use it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/temporary_folder.h"

namespace whet::test {

class AudioServer {
 public:
  // The microphone's name is "desk", and its description "Desk".
  AudioServer();
  AudioServer(const AudioServer&) = delete;
  AudioServer& operator=(const AudioServer&) = delete;
  ~AudioServer();

  void plug_in_microphone();
  void unplug_microphone();
  // The microphone hears a tone at half of full scale from now on.
  void hum();
  // Starts a shell command in the server's folder, which ends with the server.
  void run_beside(const std::string& command);
  // What the speaker has played since the first call.
  int speaker_peak();

 private:
  std::string pactl(const std::string& arguments);
  void set_variable(const std::string& name, const std::optional<std::string>& value);

  TemporaryFolder folder_;
  std::map<std::string, std::optional<std::string>> former_variables_;
  std::vector<int> children_;
  std::string microphone_module_;
  bool hears_speaker_ = false;
};

}  // namespace whet::test
