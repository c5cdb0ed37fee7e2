#include "media/output/encoder_use.h"

#include <algorithm>

#include "media/output/track.h"

namespace whet {
namespace {

double pixels_of(const Frame& frame) { return static_cast<double>(frame.width()) * frame.height(); }

// What H.264's level 4 allows 1080p at 30 frames a second, and more in proportion.
double playable_bit_rate(const WriterOptions& options, const Frame& first) {
  constexpr double kLevelBits = 20e6;
  constexpr double kLevelPixelsASecond = 1920 * 1080 * 30;
  return kLevelBits * std::max(pixels_of(first) * options.frame_rate.value() / kLevelPixelsASecond, 1.0);
}

// For the whole file: as many bits for each pixel as the input took.
std::optional<double> proportional_bit_rate(const WriterOptions& options, const Frame& first) {
  if (!options.budget.input_bit_rate || !options.side_streams) return std::nullopt;
  const AVCodecParameters& input = *options.side_streams->video.parameters;
  return *options.budget.input_bit_rate * pixels_of(first) / std::max(1.0, 1.0 * input.width * input.height);
}

void keep_to(double file_bit_rate, const WriterOptions& options, EncoderUse& use) {
  constexpr double kLongestBurst = 10;
  double video = file_bit_rate;
  for (const StreamDescription& stream : options.side_streams->others) {
    if (stream.type() == AVMEDIA_TYPE_AUDIO) video -= sending_audio_bit_rate(stream);
  }
  // A much smaller picture still has all its sound, which must not starve it.
  video = std::max(video, file_bit_rate / 2);
  // The encoder starts with its burst in hand, and ends with about half of it.
  const double seconds = options.budget.seconds;
  use.burst = std::min(use.burst, video * std::min(0.4 * seconds, kLongestBurst));
  use.most_bits = std::min(use.most_bits, video - use.burst / 2 / seconds);
}

}  // namespace

EncoderUse encoder_use_for(const WriterOptions& options, const Container& container, const Frame& first) {
  const SizeBudget& budget = options.budget;
  const Codec codec = choose_codec(container, options.encoding, first.depth());
  EncoderUse use{.encoding = options.encoding,
                 .frame_rate = options.frame_rate,
                 .recording = options.recording,
                 .thrifty = options.encoding.for_sending || budget.crf,
                 .crf = budget.crf.value_or(options.encoding.crf.value_or(usual_crf(codec)))};
  use.encoding.codec = codec;
  if (!use.encoding.for_sending || use.encoding.crf || budget.crf) return use;

  use.most_bits = use.burst = playable_bit_rate(options, first);
  const std::optional<double> bit_rate = proportional_bit_rate(options, first);
  // This file will probably be encoded again to meet the limit, so it should lose nothing yet.
  if (bit_rate && budget.most_bytes && *bit_rate * budget.seconds / 8 > static_cast<double>(*budget.most_bytes))
    return use;
  use.crf = sending_crf(codec);
  if (bit_rate) keep_to(*bit_rate, options, use);
  return use;
}

}  // namespace whet
