// Plays an input's audio on a thread of its own, and tells the time by what is being heard.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "devices/audio/speaker.h"

namespace whet {

// A run of playing with no break in it, in the input's seconds.
struct Passage {
  std::int64_t number = 0;  // another number is another passage, even from the same time
  double from = 0;
  std::optional<double> until;
};

class Soundtrack {
 public:
  struct Options {
    std::shared_ptr<AudioSource> source;
    bool live = false;  // late audio is then waited for, and otherwise left out
    std::function<std::unique_ptr<Speaker>()> open_speaker;
    // It gets the cause, on the soundtrack's thread. The next passage tries again.
    std::function<void(const std::string&)> failed;
  };

  explicit Soundtrack(Options options);

  const std::shared_ptr<AudioSource>& source() const { return options_.source; }
  // Nothing stops it. A passage that is already playing goes on, to its new end.
  void play(const std::optional<Passage>& passage);
  // From 0 to 1, in steps that sound even.
  void set_volume(double volume) { gain_ = volume * volume * volume; }
  // When the input's time 0 is heard, on the steady clock, once that passage is playing.
  std::optional<double> origin(const Passage& passage) const;

 private:
  void run(const std::stop_token& stop);
  void perform(Passage passage, const std::stop_token& stop);
  void scale(std::span<AudioSample> samples);

  Options options_;
  std::unique_ptr<Speaker> speaker_;
  std::atomic<double> gain_ = 1;
  std::optional<double> last_gain_;

  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  std::optional<Passage> wanted_;
  std::int64_t begun_ = -1;
  std::optional<double> origin_;  // of that passage
  std::jthread thread_;
};

}  // namespace whet
