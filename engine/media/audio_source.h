// Audio as it is played and captured: 16-bit stereo at 48 kHz.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

namespace whet {

inline constexpr int kAudioRate = 48'000;

struct AudioSample {
  std::int16_t left = 0;
  std::int16_t right = 0;

  bool operator==(const AudioSample&) const = default;
};

inline double audio_seconds(std::int64_t samples) { return static_cast<double>(samples) / kAudioRate; }
inline std::int64_t audio_samples(double seconds) { return std::llround(seconds * kAudioRate); }

struct AudioChunk {
  double seconds = 0;  // of the first sample
  std::vector<AudioSample> samples;

  double end() const { return seconds + audio_seconds(std::ssize(samples)); }
};

// One thread at a time reads it.
class AudioSource {
 public:
  AudioSource() = default;
  AudioSource(const AudioSource&) = delete;
  AudioSource& operator=(const AudioSource&) = delete;
  virtual ~AudioSource() = default;

  // Nothing if none has arrived yet. After a file's end comes silence. Throws Error.
  virtual std::optional<AudioChunk> read() = 0;
  // Goes to a little before that time. One that cannot go back only skips forwards.
  virtual void seek(double seconds) = 0;
};

}  // namespace whet
