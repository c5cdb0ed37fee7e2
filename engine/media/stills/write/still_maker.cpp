#include "media/stills/write/still_maker.h"

#include "media/byte_count.h"
#include "media/ffmpeg/log.h"
#include "media/output/clip_tags.h"
#include "media/stills/image_format.h"
#include "media/stills/write/still_encoder.h"

namespace whet {
namespace {

// Below the first, a photograph is not worth the bytes saved. Below the second, its blocks are plain to anyone.
constexpr int kLowestSendingQuality = 50;
constexpr int kCoarseQuality = 25;

struct Attempt {
  int quality = 0;
  ByteVector file;

  bool fits(double bytes) const { return static_cast<double>(file.size()) <= bytes; }
};

// The best quality from `lowest` up to that of `too_large` that fits. Failing that, the lowest.
Attempt best_within(double bytes, int lowest, Attempt too_large, const std::function<ByteVector(int)>& encode) {
  std::optional<Attempt> fitting;
  for (int low = lowest; low < too_large.quality;) {
    const int quality = (low + too_large.quality) / 2;
    Attempt attempt{quality, encode(quality)};
    if (attempt.fits(bytes)) {
      low = quality + 1;
      fitting = std::move(attempt);
    } else {
      too_large = std::move(attempt);
    }
  }
  return fitting ? *std::move(fitting) : std::move(too_large);
}

std::optional<ShownPart> part_shown_in(const Frame& frame, const WriterOptions& options) {
  const StillOrigin& origin = ff::still_origin_of(frame);
  if (origin.is_fitted) return std::nullopt;
  if (options.shown_part) return options.shown_part();
  const bool swaps = kPictureTurns.at(origin.orientation - 1).swaps;
  const bool is_whole = std::pair(frame.width(), frame.height()) ==
                        (swaps ? std::pair(origin.height, origin.width) : std::pair(origin.width, origin.height));
  return is_whole ? std::optional(ShownPart()) : std::nullopt;
}

}  // namespace

StillMaker::StillMaker(const WriterOptions& options)
    : options_(options),
      container_(container_for(options.output)),
      codec_(choose_codec(container_, options.encoding, 8)),
      chooses_quality_(options.encoding.for_sending && takes_quality(codec_) && !options.encoding.quality &&
                       !(options.encoding.crf && highest_crf(codec_))),
      encoding_(options.encoding),
      warn_once_([this](const Message& warning) {
        const std::scoped_lock lock(mutex_);
        if (warnings_.insert(warning.text).second) options_.warn(warning);
      }) {
  ff::capture_log();
  if (chooses_quality_) encoding_.quality = kSendingQuality;
}

std::future<ByteVector> StillMaker::make(const Frame& frame, std::launch launch) {
  if (!converter_) {
    converter_.emplace(frame, codec_, container_, warn_once_, encoding_);
    warn_of_idle_quality(codec_, options_.encoding, warn_once_);
    if (ff::still_origin_of(frame).width == 0 && !options_.input_file.empty()) {
      const TagNames names = clip_tag_names(options_.input_file, options_.keeps_location);
      if (!names.empty()) warn_once_(describe_lost_tags(container_.extension, names));
    }
  }
  return std::async(launch, [this, frame, picture = converter_->convert(frame)]() mutable {
    return encode_to_size(frame, std::move(picture));
  });
}

ByteVector StillMaker::encode_to_size(const Frame& frame, ff::FramePtr picture) const {
  StillToEncode still{.picture = std::move(picture),
                      .origin = ff::still_origin_of(frame),
                      .part = part_shown_in(frame, options_),
                      .location = options_.keeps_location ? Location::kKeep : Location::kLeaveOut};
  const ImageFormat format = image_format(still.origin.bytes());
  still.was_lossy = frame.channels == Channels::kYuv || format == ImageFormat::kHeif || format == ImageFormat::kAvif;
  const auto encode_at = [&](int quality) {
    Encoding encoding = encoding_;
    encoding.quality = quality;
    // JPEG's chroma follows its quality.
    if (general_encoder(codec_).format_for(frame, container_, encoding) != still.picture->format) {
      still.picture = Converter(frame, codec_, container_, warn_once_, encoding).convert(frame);
    }
    return encode_still(still, codec_, encoding).file;
  };
  EncodedStill first = encode_still(still, codec_, encoding_);
  if (!first.tags_left_out.empty()) warn_once_(describe_lost_tags(container_.extension, first.tags_left_out));
  Attempt result{encoding_.quality.value_or(kHighestQuality + 1), std::move(first.file)};

  if (chooses_quality_ && !still.origin.bytes().empty()) {
    const double share = 1.0 * frame.width() * frame.height() / still.origin.width / still.origin.height;
    const double bytes = share * static_cast<double>(still.origin.bytes().size());
    if (!result.fits(bytes)) result = best_within(bytes, kLowestSendingQuality, std::move(result), encode_at);
  }
  const std::optional<std::int64_t>& limit = options_.budget.most_bytes;
  if (!limit || result.fits(static_cast<double>(*limit))) return std::move(result.file);
  if (!takes_quality(codec_)) {
    throw Error(Remedy::kMaxSize,
                "{}: as {} it takes {}, which is over the size of {}; .jpg and .webp can be made to fit",
                options_.output, name_of(codec_), format_bytes(std::ssize(result.file)), format_bytes(*limit));
  }
  result = best_within(static_cast<double>(*limit), 1, std::move(result), encode_at);
  if (!result.fits(static_cast<double>(*limit))) {
    throw Error(Remedy::kSmallerPicture,
                "{}: it takes at least {}, which is over the size of {}; make the picture smaller", options_.output,
                format_bytes(std::ssize(result.file)), format_bytes(*limit));
  }
  if (result.quality < kCoarseQuality) {
    warn_once_({fmt::format("the picture is coarse at {}; a smaller one would look better", format_bytes(*limit)),
                Remedy::kSmallerPicture});
  }
  return std::move(result.file);
}

}  // namespace whet
