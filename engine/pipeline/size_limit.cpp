#include "pipeline/size_limit.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "media/byte_count.h"

namespace whet {
namespace {

constexpr int kFewestAudioBits = 24'000;
constexpr double kAudioShare = 0.2;
// Shares of the limit. The rest is worth less than another encoding costs.
constexpr double kAim = 0.96;
constexpr double kNearEnough = 0.9;
constexpr int kMostAttemptsToImprove = 5;

double bytes_of(const FinishedFile& finished) {
  return static_cast<double>(std::filesystem::file_size(finished.file->working_path()));
}

// Nothing if the audio can stay as it is.
std::optional<int> audio_bit_rate_for(const FinishedFile& first, double most_bytes) {
  const double track_seconds = first.seconds * first.audio_tracks;
  if (track_seconds <= 0) return std::nullopt;
  const double share = std::max<double>(kAudioShare * most_bytes * 8 / track_seconds, kFewestAudioBits);
  // A little less is not worth a second loss.
  if (static_cast<double>(first.audio_bytes) * 8 / track_seconds <= 1.25 * share) return std::nullopt;
  return static_cast<int>(std::min<double>(share, kSendingAudioBits));
}

// The video's bytes fall nearly exponentially with the rate factor, so this draws lines through their logarithms.
class RateSearch {
 public:
  RateSearch(const FinishedFile& first, bool changes_audio)
      : step_(takes_fractional_crf(first.codec) ? 0.05 : 1),
        // It halves with about six of H.264's 51 steps, and twelve of VP9's 63.
        slope_(std::log(0.5) / (takes_fractional_crf(first.codec) ? 6 : 12)),
        last_(point_of(first)),
        // With less audio, the first rate factor may do.
        low_(changes_audio ? first.crf : first.crf + step_),
        high_(*highest_crf(first.codec)) {}

  // Nothing once no rate factor is left between one that is too large and one that fits.
  std::optional<double> next(double video_bytes) const {
    if (low_ > high_ + step_ / 2) return std::nullopt;
    const double crf = last_.crf + (std::log(std::max(video_bytes, 1.0)) - last_.log_bytes) / slope_;
    return std::min(std::max(std::round(crf / step_) * step_, low_), high_);
  }

  void learn(const FinishedFile& attempt, bool fits) {
    const Point point = point_of(attempt);
    // The first file had other settings, so its line to the second says little.
    if (attempts_++ > 0 && point.crf != last_.crf) {
      slope_ = std::min((point.log_bytes - last_.log_bytes) / (point.crf - last_.crf), slope_ / 4);
    }
    last_ = point;
    if (fits) {
      high_ = point.crf - step_;
    } else {
      low_ = point.crf + step_;
    }
  }

  int attempts() const { return attempts_; }

 private:
  struct Point {
    double crf;
    double log_bytes;
  };

  static Point point_of(const FinishedFile& file) {
    return {file.crf, std::log1p(static_cast<double>(file.video_bytes))};
  }

  double step_;
  double slope_;
  Point last_;
  double low_;  // those that are still to be tried
  double high_;
  int attempts_ = 0;
};

[[noreturn]] void fail_to_fit(std::string_view name, double least_bytes, std::int64_t most_bytes) {
  throw Error(Remedy::kMaxSize,
              "{}: it takes at least {}, which is over the size of {}; allow more, or export a shorter part or a "
              "smaller picture",
              name, format_bytes(std::llround(least_bytes)), format_bytes(most_bytes));
}

}  // namespace

void require_room_for_audio(std::string_view name, std::int64_t most_bytes, double seconds) {
  const double least_bytes = seconds * kFewestAudioBits / 8;
  if (least_bytes <= static_cast<double>(most_bytes)) return;
  throw Error(Remedy::kMaxSize,
              "{}: its audio alone takes {}, which is over the size of {}; allow more, or export a shorter part", name,
              format_bytes(std::llround(least_bytes)), format_bytes(most_bytes));
}

FinishedFile fit_to_size(FinishedFile first, std::string_view name, std::int64_t most_bytes, const Reencode& reencode,
                         const Notify& warn) {
  const auto limit = static_cast<double>(most_bytes);
  double bytes = bytes_of(first);
  if (bytes <= limit) return first;
  if (!highest_crf(first.codec)) {
    throw Error(Remedy::kCodec, "{}: as {} it takes {}, which is over the size of {}; h264 can be made to fit", name,
                name_of(first.codec), format_bytes(std::llround(bytes)), format_bytes(most_bytes));
  }
  const std::optional<int> audio_bit_rate = audio_bit_rate_for(first, limit);
  double beside_video = bytes - static_cast<double>(first.video_bytes);
  if (audio_bit_rate) {
    beside_video += *audio_bit_rate * first.seconds * first.audio_tracks / 8 - static_cast<double>(first.audio_bytes);
  }

  RateSearch search(first, audio_bit_rate.has_value());
  FinishedFile best;
  for (double aim = kAim; const std::optional<double> crf = search.next(aim * limit - beside_video);) {
    FinishedFile attempt = reencode({.crf = crf, .audio_bit_rate = audio_bit_rate});
    bytes = bytes_of(attempt);
    beside_video = bytes - static_cast<double>(attempt.video_bytes);
    search.learn(attempt, bytes <= limit);
    if (bytes <= limit) best = std::move(attempt);
    const bool has_tried_enough = search.attempts() >= kMostAttemptsToImprove;
    if (best.file && (has_tried_enough || bytes_of(best) >= kNearEnough * limit)) break;
    // An encoder that keeps missing is asked for less and less, so that the search ends.
    if (has_tried_enough) aim *= 0.75;
  }
  if (!best.file) fail_to_fit(name, bytes, most_bytes);
  if (audio_bit_rate)
    warn(fmt::format("the audio is reduced to stereo at {} kbit/s, to fit the size", *audio_bit_rate / 1000));
  if (best.crf > coarse_crf(best.codec)) {
    warn({fmt::format("the picture is coarse at {}; a smaller one, or a shorter part, would look better",
                      format_bytes(most_bytes)),
          Remedy::kSmallerPicture});
  }
  return best;
}

}  // namespace whet
