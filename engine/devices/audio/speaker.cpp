#include "devices/audio/speaker.h"

#include <algorithm>
#include <utility>

#include "core/steady_time.h"
#include "devices/audio/pulse.h"

namespace whet {
namespace {

using pulse::library;

constexpr std::int64_t kSampleBytes = sizeof(AudioSample);

constexpr std::uint32_t bytes_for(int milliseconds) { return milliseconds * (kAudioRate / 1000) * kSampleBytes; }

// The queue outlasts a busy spell, and the device itself holds little, so that a pause is heard at once.
int connect(pa_stream* stream) {
  constexpr pa_buffer_attr kBuffer{.maxlength = UINT32_MAX,
                                   .tlength = bytes_for(160),
                                   .prebuf = bytes_for(20),
                                   .minreq = bytes_for(20),
                                   .fragsize = UINT32_MAX};
  return library().pa_stream_connect_playback(stream, nullptr, &kBuffer, PA_STREAM_EARLY_REQUESTS, nullptr, nullptr);
}

class PulseSpeaker final : public Speaker {
 public:
  Status status() override {
    server_.complete(library().pa_stream_update_timing_info(stream_.get(), nullptr, nullptr));
    const pa_timing_info* timing = library().pa_stream_get_timing_info(stream_.get());
    const std::size_t room = library().pa_stream_writable_size(stream_.get());
    if (timing == nullptr || room == SIZE_MAX) server_.fail();
    const std::int64_t queued = std::max<std::int64_t>(timing->write_index - timing->read_index, 0) / kSampleBytes;
    const double in_device =
        (static_cast<double>(timing->sink_usec) - static_cast<double>(timing->transport_usec)) / 1e6;
    return {.room = static_cast<std::int64_t>(room) / kSampleBytes,
            .queued = queued,
            .heard_at = steady_seconds() + audio_seconds(queued) + in_device};
  }

  void write(std::span<const AudioSample> samples) override {
    if (samples.empty()) return;
    if (library().pa_stream_write(stream_.get(), samples.data(), samples.size_bytes(), nullptr, 0, PA_SEEK_RELATIVE) <
        0) {
      server_.fail();
    }
    if (std::exchange(corked_, false)) server_.complete(library().pa_stream_cork(stream_.get(), 0, nullptr, nullptr));
    server_.exchange({});
  }

  void stop() override {
    corked_ = true;
    server_.complete(library().pa_stream_cork(stream_.get(), 1, nullptr, nullptr));
    server_.complete(library().pa_stream_flush(stream_.get(), nullptr, nullptr));
  }

 private:
  pulse::Connection server_;
  pulse::Handle<pa_stream> stream_ = server_.open_stream("Playback", connect);
  bool corked_ = false;
};

}  // namespace

std::unique_ptr<Speaker> open_speaker() { return std::make_unique<PulseSpeaker>(); }

}  // namespace whet
