#include "devices/audio/microphone.h"

#include <algorithm>
#include <deque>

#include "core/clock_offset.h"
#include "core/error.h"
#include "core/sleep.h"
#include "core/steady_time.h"
#include "core/text.h"
#include "devices/audio/pulse.h"

namespace whet {
namespace {

using namespace std::chrono_literals;
using pulse::library;

std::vector<MicrophoneInfo> microphones_on(pulse::Connection& server) {
  struct Found {
    std::string usual;
    std::vector<MicrophoneInfo> all;
  } found;
  const auto note_default = [](pa_context*, const pa_server_info* info, void* into) {
    if (info != nullptr && info->default_source_name != nullptr)
      static_cast<Found*>(into)->usual = info->default_source_name;
  };
  const auto note_source = [](pa_context*, const pa_source_info* info, int /*ended*/, void* into) {
    // Each speaker has a source that hears what it plays.
    if (info == nullptr || info->monitor_of_sink != PA_INVALID_INDEX) return;
    auto& [usual, all] = *static_cast<Found*>(into);
    all.push_back({.name = info->name,
                   .description = info->description != nullptr ? info->description : info->name,
                   .is_default = usual == info->name});
  };
  server.complete(library().pa_context_get_server_info(server.context(), note_default, &found));
  server.complete(library().pa_context_get_source_info_list(server.context(), note_source, &found));
  if (!found.all.empty() && std::ranges::none_of(found.all, &MicrophoneInfo::is_default))
    found.all[0].is_default = true;
  return found.all;
}

// Asked for one that it lacks, PipeWire would give another.
MicrophoneInfo find_microphone(pulse::Connection& server, const std::string& wanted) {
  const std::vector<MicrophoneInfo> all = microphones_on(server);
  if (all.empty() && wanted == kDefaultMicrophone) throw Error("there is no microphone; plug one in");
  auto found = std::ranges::find(all, wanted, &MicrophoneInfo::name);
  if (found == all.end()) found = std::ranges::find(all, wanted, &MicrophoneInfo::description);
  if (wanted == kDefaultMicrophone) found = std::ranges::find_if(all, &MicrophoneInfo::is_default);
  if (found != all.end()) return *found;
  throw Error(Remedy::kOtherMicrophone, "there is no microphone '{}'; plug it in, or choose another",
              printable(wanted, 200));
}

}  // namespace

std::vector<MicrophoneInfo> list_microphones() {
  pulse::Connection server;
  return microphones_on(server);
}

class Microphone::Capture {
 public:
  explicit Capture(const std::string& wanted) : info_(find_microphone(server_, wanted)) {
    stream_ = server_.open_stream("Recording", [this](pa_stream* stream) {
      constexpr pa_buffer_attr kBuffer{UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX,
                                       kAudioRate / 50 * sizeof(AudioSample)};
      constexpr int kFlags = PA_STREAM_ADJUST_LATENCY | PA_STREAM_AUTO_TIMING_UPDATE | PA_STREAM_DONT_MOVE;
      return library().pa_stream_connect_record(stream, info_.name.c_str(), &kBuffer,
                                                static_cast<pa_stream_flags_t>(kFlags));
    });
    watch_for_removal();
  }

  const MicrophoneInfo& info() const { return info_; }

  // Waits a moment, and may give no samples. Throws Error once the microphone has gone.
  AudioChunk read() {
    server_.exchange(50ms);
    if (removed_) throw Error("the microphone has gone");
    AudioChunk chunk{.samples = take_samples()};
    if (chunk.samples.empty()) return chunk;
    const pa_timing_info* timing = library().pa_stream_get_timing_info(stream_.get());
    const double in_device = timing != nullptr ? static_cast<double>(timing->source_usec) / 1e6 : 0;
    const double begins = audio_seconds(count_);
    count_ += std::ssize(chunk.samples);
    chunk.seconds = begins + clock_.observe(audio_seconds(count_), steady_seconds() - in_device);
    return chunk;
  }

 private:
  // Under WirePlumber 0.5, a stream outlives its source.
  void watch_for_removal() {
    source_ = library().pa_stream_get_device_index(stream_.get());
    const auto note = [](pa_context*, pa_subscription_event_type_t event, std::uint32_t source, void* self) {
      auto& capture = *static_cast<Capture*>(self);
      const bool removal = (event & PA_SUBSCRIPTION_EVENT_TYPE_MASK) == PA_SUBSCRIPTION_EVENT_REMOVE;
      if (removal && source == capture.source_) capture.removed_ = true;
    };
    library().pa_context_set_subscribe_callback(server_.context(), note, this);
    server_.complete(library().pa_context_subscribe(server_.context(), PA_SUBSCRIPTION_MASK_SOURCE, nullptr, nullptr));
  }

  std::vector<AudioSample> take_samples() {
    std::vector<AudioSample> samples;
    while (true) {
      const void* data = nullptr;
      std::size_t bytes = 0;
      if (library().pa_stream_peek(stream_.get(), &data, &bytes) < 0) server_.fail();
      if (bytes == 0) return samples;
      const std::size_t count = bytes / sizeof(AudioSample);
      samples.resize(samples.size() + count);
      // A hole has a size and no data.
      if (data != nullptr) std::copy_n(static_cast<const AudioSample*>(data), count, samples.end() - count);
      library().pa_stream_drop(stream_.get());
    }
  }

  static constexpr double kClockMemory = 2;

  pulse::Connection server_;
  MicrophoneInfo info_;
  pulse::Handle<pa_stream> stream_;
  std::uint32_t source_ = PA_INVALID_INDEX;
  bool removed_ = false;
  ClockOffset clock_{kClockMemory};
  std::int64_t count_ = 0;
};

class Microphone::Listener final : public AudioSource {
 public:
  void add(const AudioChunk& chunk) {
    // Enough for a stream that takes long to open.
    constexpr double kLongestWait = 60;
    seek(chunk.seconds - kLongestWait);
    const std::scoped_lock lock(mutex_);
    waiting_.push_back(chunk);
  }

  std::optional<AudioChunk> read() override {
    const std::scoped_lock lock(mutex_);
    if (waiting_.empty()) return std::nullopt;
    AudioChunk chunk = std::move(waiting_.front());
    waiting_.pop_front();
    return chunk;
  }

  void seek(double seconds) override {
    const std::scoped_lock lock(mutex_);
    while (!waiting_.empty() && waiting_.front().end() < seconds) waiting_.pop_front();
  }

 private:
  std::mutex mutex_;
  std::deque<AudioChunk> waiting_;
};

Microphone::Microphone(const std::string& wanted, Notify warn)
    : warn_(std::move(warn)),
      capture_(std::make_unique<Capture>(wanted)),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

Microphone::~Microphone() = default;

std::shared_ptr<AudioSource> Microphone::listen() {
  auto listener = std::make_shared<Listener>();
  const std::scoped_lock lock(mutex_);
  listeners_.push_back(listener);
  return listener;
}

void Microphone::run(const std::stop_token& stop) {
  const MicrophoneInfo info = capture_->info();
  while (!stop.stop_requested()) {
    try {
      if (!capture_) capture_ = std::make_unique<Capture>(info.name);
      if (const AudioChunk chunk = capture_->read(); !chunk.samples.empty()) pass_on(chunk);
    } catch (const Error&) {
      if (std::exchange(capture_, nullptr)) {
        warn_(fmt::format("the microphone '{}' is unplugged, so there is silence until it is back",
                          printable(info.description, 200)));
      }
      level_ = 0;
      sleep_for(500ms, stop);
    }
  }
}

void Microphone::pass_on(const AudioChunk& chunk) {
  // A meter's needle falls by 20 dB in half a second.
  double level = level_ * std::pow(0.1, 2 * (chunk.end() - chunk.seconds));
  for (const auto [left, right] : chunk.samples)
    level = std::max(level, std::max(std::abs(left), std::abs(right)) / 32768.0);
  level_ = level;
  const std::scoped_lock lock(mutex_);
  std::erase_if(listeners_, [&](const std::weak_ptr<Listener>& entry) {
    const std::shared_ptr<Listener> listener = entry.lock();
    if (listener) listener->add(chunk);
    return !listener;
  });
}

}  // namespace whet
