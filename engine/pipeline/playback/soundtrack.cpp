#include "pipeline/playback/soundtrack.h"

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "core/steady_time.h"

namespace whet {
namespace {

using namespace std::chrono_literals;

// Reads audio as one unbroken run of samples: its gaps become silence, and its overlaps go.
class AudioCursor {
 public:
  AudioCursor(AudioSource& source, double from) : source_(source), position_(audio_samples(from)) { source.seek(from); }

  std::int64_t position() const { return position_; }
  void skip(std::int64_t count) { position_ += count; }

  // Fewer only if no more have arrived.
  std::vector<AudioSample> take(std::int64_t count) {
    std::vector<AudioSample> taken;
    while (std::ssize(taken) < count && (used_ < std::ssize(chunk_.samples) || fetch())) {
      const std::int64_t wanted = count - std::ssize(taken);
      const std::int64_t part = std::min(wanted, used_ < 0 ? -used_ : std::ssize(chunk_.samples) - used_);
      if (used_ < 0) {
        taken.resize(taken.size() + part);
      } else {
        taken.insert(taken.end(), chunk_.samples.begin() + used_, chunk_.samples.begin() + used_ + part);
      }
      used_ += part;
      position_ += part;
      is_joined_ = true;
    }
    return taken;
  }

 private:
  bool fetch() {
    // Containers round their times, and following that would click.
    constexpr std::int64_t kSlack = kAudioRate / 100;
    while (std::optional<AudioChunk> next = source_.read()) {
      chunk_ = std::move(*next);
      used_ = position_ - audio_samples(chunk_.seconds);
      if (is_joined_ && std::abs(used_) <= kSlack) used_ = 0;
      if (used_ < std::ssize(chunk_.samples)) return true;
    }
    return false;
  }

  AudioSource& source_;
  std::int64_t position_;
  AudioChunk chunk_;
  std::int64_t used_ = 0;  // of the chunk; negative in the gap before it
  bool is_joined_ = false;
};

// A server counts in steps of up to 20 ms, which must not show in the picture's pace.
double steadied(std::optional<double> origin, double measured) {
  constexpr double kJump = 0.025;
  constexpr double kWeight = 0.1;
  return !origin || std::abs(measured - *origin) > kJump ? measured : *origin + kWeight * (measured - *origin);
}

}  // namespace

Soundtrack::Soundtrack(Options options)
    : options_(std::move(options)), thread_([this](const std::stop_token& stop) { run(stop); }) {}

void Soundtrack::play(const std::optional<Passage>& passage) {
  const std::scoped_lock lock(mutex_);
  const auto number = [](const std::optional<Passage>& of) { return of ? of->number : -1; };
  if (number(std::exchange(wanted_, passage)) != number(passage)) changed_.notify_all();
}

std::optional<double> Soundtrack::origin(const Passage& passage) const {
  const std::scoped_lock lock(mutex_);
  return passage.number == begun_ ? origin_ : std::nullopt;
}

void Soundtrack::run(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [this] { return wanted_ && wanted_->number != begun_; }) && !stop.stop_requested()) {
    const Passage passage = *wanted_;
    begun_ = passage.number;
    lock.unlock();
    try {
      perform(passage, stop);
    } catch (const Cancelled&) {
      return;
    } catch (const std::exception& error) {
      speaker_.reset();
      options_.failed(error.what());
    }
    lock.lock();
    origin_.reset();
  }
}

void Soundtrack::perform(Passage passage, const std::stop_token& stop) {
  constexpr std::int64_t kLeastQueued = kAudioRate / 25;
  constexpr double kLongestStall = 2;
  if (!speaker_) speaker_ = options_.open_speaker();
  AudioCursor cursor(*options_.source, passage.from);
  for (double moved_at = steady_seconds();;) {
    const Speaker::Status status = speaker_->status();
    const double measured = status.heard_at - audio_seconds(cursor.position());
    const std::int64_t left = passage.until ? audio_samples(*passage.until) - cursor.position() : status.room;
    std::vector<AudioSample> samples = cursor.take(std::clamp<std::int64_t>(left, 0, status.room));
    // A speaker that ran dry would stop the clock, and with it the reading that brings more audio.
    if (const std::int64_t lack = std::min(kLeastQueued - status.queued, status.room) - std::ssize(samples); lack > 0) {
      samples.resize(samples.size() + lack);
      if (!options_.live) cursor.skip(lack);
    }
    if (!samples.empty()) {
      scale(samples);
      speaker_->write(samples);
      moved_at = steady_seconds();
    } else if (steady_seconds() > moved_at + kLongestStall) {
      throw Error("the audio server has stopped playing; check its output device");
    }

    std::unique_lock lock(mutex_);
    origin_ = steadied(origin_, measured);
    const auto is_over = [&] { return !wanted_ || wanted_->number != passage.number; };
    if (changed_.wait_for(lock, stop, 15ms, is_over) || stop.stop_requested()) break;
    passage = *wanted_;
  }
  speaker_->stop();
}

// A change is spread over the samples, since a step would click.
void Soundtrack::scale(std::span<AudioSample> samples) {
  const double to = gain_;
  double gain = std::exchange(last_gain_, to).value_or(to);
  const double step = (to - gain) / static_cast<double>(samples.size());
  for (auto& [left, right] : samples) {
    gain += step;
    left = static_cast<std::int16_t>(left * gain);
    right = static_cast<std::int16_t>(right * gain);
  }
}

}  // namespace whet
