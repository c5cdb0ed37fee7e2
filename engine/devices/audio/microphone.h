// Microphones: which there are, and one that is being listened to.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "core/notify.h"
#include "media/audio_source.h"

namespace whet {

inline constexpr std::string_view kDefaultMicrophone = "default";

struct MicrophoneInfo {
  std::string name;  // stays the same when it is plugged in again
  std::string description;
  bool is_default = false;

  bool operator==(const MicrophoneInfo&) const = default;
};

// Throws Error if there is no audio server.
std::vector<MicrophoneInfo> list_microphones();

// When it is unplugged it warns, gives nothing, and waits for that same microphone: no other ever takes its place.
class Microphone {
 public:
  // `wanted` is a name, a description or kDefaultMicrophone. Throws Error. `warn` is called from its own thread.
  Microphone(const std::string& wanted, Notify warn);
  Microphone(const Microphone&) = delete;
  Microphone& operator=(const Microphone&) = delete;
  ~Microphone();

  // All that it hears from now on, timed on the steady clock.
  std::shared_ptr<AudioSource> listen();
  // The recent peak, from 0 to 1.
  double level() const { return level_; }

 private:
  class Capture;
  class Listener;

  void run(const std::stop_token& stop);
  void pass_on(const AudioChunk& chunk);

  Notify warn_;
  std::unique_ptr<Capture> capture_;
  std::atomic<double> level_ = 0;
  std::mutex mutex_;
  std::vector<std::weak_ptr<Listener>> listeners_;
  std::jthread thread_;
};

}  // namespace whet
