#include "media/stills/read/sequence.h"

#include <atomic>
#include <cmath>
#include <filesystem>
#include <future>
#include <map>

#include "core/parallel.h"
#include "core/text.h"
#include "media/ffmpeg/frames.h"
#include "media/input/file_source.h"
#include "media/output_format.h"
#include "media/stills/numbered_name.h"
#include "media/stills/read/image_source.h"
#include "media/stills/read/open_image.h"

namespace whet {
namespace {

constexpr std::size_t kLongestName = 4096;

// 23.976 and 29.97 stand for the rates of NTSC.
Rational frame_duration(double rate) {
  constexpr double kSlowest = 0.001;
  constexpr double kFastest = 1000;
  if (std::isnan(rate) || rate < kSlowest || rate > kFastest) {
    throw UsageError("stills can be timed at {:g} to {:g} a second, not {:g}", kSlowest, kFastest, rate);
  }
  const double whole = std::round(rate * 1.001);
  if (std::abs(rate * 1.001 / whole - 1) < 2e-5)
    return {.numerator = 1001, .denominator = 1000 * static_cast<int>(whole)};
  return ff::from_av(av_d2q(1 / rate, 1'000'000));
}

// What is true of one still is usually true of thousands.
Notify only_the_first_few(Notify warn, std::string name) {
  constexpr int kMost = 4;
  return [warn = std::move(warn), name = std::move(name),
          count = std::make_shared<std::atomic<int>>()](const Message& warning) {
    const int earlier = (*count)++;
    if (earlier < kMost) warn(warning);
    if (earlier == kMost) warn(fmt::format("{}: further warnings about these stills are not shown", name));
  };
}

DecodedImage read_still(const std::string& path, std::int64_t number, const SourceOptions& options) {
  const Address address = resolve_input(path);
  if (address.kind != Address::Kind::kFile) throw Error("{} is not an ordinary file", address.name);
  std::unique_ptr<Source> source = open_image_source(address, options);
  if (!source) source = open_file_source(address, options);
  std::optional<Frame> frame = source->read();
  if (!frame) throw Error("{}: no picture in it can be decoded", address.name);
  DecodedImage image{.origin = ff::still_origin_of(*frame)};
  image.origin.number = number;
  image.frame = std::move(*frame);
  return image;
}

class SequenceDecoder final : public ImageDecoder {
 public:
  SequenceDecoder(NumberedName name, std::vector<std::int64_t> numbers, SourceOptions options)
      : name_(std::move(name)), numbers_(std::move(numbers)), options_(std::move(options)) {
    options_.deinterlace = Deinterlace::kOff;
  }

  ImageTiming timing() const override {
    return {.time_base = frame_duration(options_.sequence_rate),
            .durations = std::vector<std::int64_t>(numbers_.size(), 1),
            .independent = true};
  }

  // Most stills decode on one core, so while they are asked for in order, several are decoded at once.
  DecodedImage decode(int index) override {
    constexpr int kMostAhead = 8;
    const int ahead = index > 0 && index == last_index_ + 1 ? std::min(thread_count(), kMostAhead) : 1;
    last_index_ = index;
    const int end = std::min(index + ahead, static_cast<int>(numbers_.size()));
    std::erase_if(pending_,
                  [&](const auto& entry) { return entry.first < index || entry.first >= index + kMostAhead; });
    for (int i = index; i < end; ++i) {
      if (pending_.contains(i)) continue;
      pending_[i] = std::async(i > index ? std::launch::async : std::launch::deferred, read_still,
                               name_.path(numbers_[i]), numbers_[i], std::cref(options_));
    }
    DecodedImage image = pending_.extract(index).mapped().get();
    image.origin.is_fitted = is_fitted(image.frame, index);
    return image;
  }

 private:
  bool is_fitted(const Frame& frame, int index) {
    const std::pair size(frame.width(), frame.height());
    if (!first_size_) first_size_ = size;
    if (size == first_size_) return false;
    options_.warn(fmt::format("{} is {}x{}, and is fitted into the first still's {}x{}",
                              printable(name_.path(numbers_[index]), kLongestName), size.first, size.second,
                              first_size_->first, first_size_->second));
    return true;
  }

  NumberedName name_;
  std::vector<std::int64_t> numbers_;
  SourceOptions options_;
  int last_index_ = -1;
  std::optional<std::pair<int, int>> first_size_;
  std::map<int, std::future<DecodedImage>> pending_;  // by index; each waits for its thread as it goes
};

void warn_of_gaps(std::span<const std::int64_t> numbers, const std::string& name, const Notify& warn) {
  const auto gap = std::ranges::adjacent_find(numbers, [](std::int64_t a, std::int64_t b) { return b - a > 1; });
  if (gap == numbers.end()) return;
  warn(fmt::format("{}: the numbers have gaps, the first after {}; the {} stills follow one another without a pause",
                   name, *gap, numbers.size()));
}

}  // namespace

std::unique_ptr<Source> open_sequence_source(const std::string& input, const SourceOptions& options) {
  const std::optional<NumberedName> numbered = NumberedName::parse(input);
  if (!numbered) return nullptr;
  std::error_code ignored;
  const bool exists = std::filesystem::exists(input, ignored);
  if (!exists && input.find("://") != std::string::npos) return nullptr;
  const std::string name = printable(input, kLongestName);
  if (!options.sequence) {
    if (!is_named_like_still(input)) return nullptr;
    if (!exists)
      throw Error(Remedy::kSequence, "{}: there is no such file, and numbered stills were not asked for", name);
    options.warn({fmt::format("{} is read as one file of that name, not as numbered stills", name), Remedy::kSequence});
    return nullptr;
  }
  std::vector<std::int64_t> numbers = numbered->existing();
  if (numbers.empty()) {
    if (exists) return nullptr;
    throw Error("{}: no still has such a name, as {} would; check the folder and the number of digits", name,
                printable(numbered->path(1), kLongestName));
  }
  warn_of_gaps(numbers, name, options.warn);
  SourceOptions each = options;
  each.warn = only_the_first_few(options.warn, name);
  return make_image_source(name, std::make_unique<SequenceDecoder>(*numbered, std::move(numbers), each), each);
}

}  // namespace whet
