#include "media/output/microphone_sync.h"

#include <algorithm>

namespace whet {
namespace {

constexpr std::string_view kRecordMicrophone = "record the microphone";

// In seconds.
constexpr double kClockMemory = 10;
constexpr double kSettlingTime = 0.5;
constexpr double kLongestWait = 1;    // for audio, before the microphone is taken to be gone
constexpr double kLargestLag = 0.08;  // that is made up for by stretching, and not by a gap or a cut
constexpr double kCatchUpTime = 4;
// A thirtieth of a semitone.
constexpr double kMostStretch = 0.002;

}  // namespace

MicrophoneSync::MicrophoneSync(AudioSource& microphone, Deliver deliver)
    : microphone_(microphone), deliver_(std::move(deliver)), video_clock_(kClockMemory) {
  AVChannelLayout stereo{};
  av_channel_layout_default(&stereo, 2);
  SwrContext* resampler = nullptr;
  ff::check(swr_alloc_set_opts2(&resampler, &stereo, AV_SAMPLE_FMT_S16, kAudioRate, &stereo, AV_SAMPLE_FMT_S16,
                                kAudioRate, 0, nullptr),
            kRecordMicrophone);
  resampler_.reset(resampler);
  av_opt_set_int(resampler, "flags", SWR_FLAG_RESAMPLE, 0);
  ff::check(swr_init(resampler), kRecordMicrophone);
}

void MicrophoneSync::follow(double seconds, double captured) {
  // A stream begins with a burst of older frames, which seem to have been captured later than they were.
  constexpr double kJitter = 0.02;
  const double offset = video_clock_.observe(seconds, captured);
  if (offset < offset_ - kJitter) settled_at_ = captured + kSettlingTime;
  offset_ = offset;
  begun_ = begun_ || captured >= settled_at_;
  if (!begun_) return;
  take_until(seconds);
  if (audio_seconds(written_) < seconds - kLongestWait) fill_until(audio_samples(seconds - kLongestWait / 2));
}

void MicrophoneSync::finish(double seconds) {
  end_ = audio_samples(seconds);
  take_until(seconds);
  fill_until(end_);
}

void MicrophoneSync::take_until(double seconds) {
  while (true) {
    if (!waiting_) waiting_ = microphone_.read();
    if (!waiting_ || waiting_->seconds - offset_ > seconds) return;
    place(waiting_->samples, waiting_->seconds - offset_);
    waiting_.reset();
  }
}

void MicrophoneSync::place(std::span<const AudioSample> samples, double seconds) {
  const std::int64_t position = written_ + swr_get_delay(resampler_.get(), kAudioRate);
  const double lag = seconds - audio_seconds(position);
  if (joins_on_ && std::abs(lag) <= kLargestLag) {
    stretch(samples, lag);
    return;
  }
  const std::int64_t gap = audio_samples(lag);
  fill_until(written_ + gap);
  joins_on_ = -gap < std::ssize(samples);
  if (joins_on_) stretch(samples.subspan(std::max<std::int64_t>(-gap, 0)), 0);
}

void MicrophoneSync::stretch(std::span<const AudioSample> samples, double lag) {
  constexpr int kSpan = 60 * kAudioRate;
  const double share = std::clamp(lag / kCatchUpTime, -kMostStretch, kMostStretch);
  ff::check(swr_set_compensation(resampler_.get(), static_cast<int>(std::lround(share * kSpan)), kSpan),
            kRecordMicrophone);
  const auto count = static_cast<int>(samples.size());
  stretched_.resize(count + count / 100 + 256);
  auto* out = reinterpret_cast<std::uint8_t*>(stretched_.data());
  const auto* in = reinterpret_cast<const std::uint8_t*>(samples.data());
  const int made = ff::check(swr_convert(resampler_.get(), &out, static_cast<int>(stretched_.size()), &in, count),
                             kRecordMicrophone);
  put(std::span(stretched_).first(made));
}

void MicrophoneSync::fill_until(std::int64_t sample) {
  while (written_ < std::min(sample, end_)) {
    stretched_.assign(std::min<std::int64_t>(sample - written_, kAudioRate), {});
    put(stretched_);
    joins_on_ = false;
  }
}

void MicrophoneSync::put(std::span<const AudioSample> samples) {
  samples = samples.first(std::clamp<std::int64_t>(end_ - written_, 0, std::ssize(samples)));
  written_ += std::ssize(samples);
  if (!samples.empty()) deliver_(samples);
}

}  // namespace whet
