#include "media/stills/read/image_source.h"

#include <numeric>

#include "core/limits.h"
#include "media/ffmpeg/colour_codes.h"
#include "media/ffmpeg/frames.h"
#include "media/ffmpeg/log.h"
#include "media/file_reader.h"
#include "media/input/normaliser.h"
#include "media/stills/read/ffmpeg_stills.h"

namespace whet {
namespace {

ff::FramePtr to_picture(DecodedImage image) {
  // A profile goes before code points, but it cannot describe HDR.
  Colour stated = image.frame.colour;
  if (!image.profile.empty() && !stated.is_hdr()) stated = {};
  // A file may state codes that FFmpeg's types cannot hold, so they go in by the way that checks them.
  image.frame.colour.primaries = Colour().primaries;
  image.frame.colour.transfer = Colour().transfer;
  ff::FramePtr picture = ff::to_av_frame(image.frame);
  ff::set_colour_codes(*picture, stated);
  if (image.orientation != 1) {
    set_orientation(*picture, image.orientation);
    image.origin.orientation = image.orientation;
  }
  if (!image.profile.empty()) {
    std::ranges::copy(
        image.profile,
        ff::allocated(av_frame_new_side_data(picture.get(), AV_FRAME_DATA_ICC_PROFILE, image.profile.size()))->data);
  }
  ff::attach_still_origin(*picture, std::move(image.origin));
  return picture;
}

class ImageSource final : public Source {
 public:
  ImageSource(std::string name, std::unique_ptr<ImageDecoder> decoder, SourceOptions options)
      : decoder_(std::move(decoder)),
        options_(std::move(options)),
        timing_(decoder_->timing()),
        count_(static_cast<int>(timing_.durations.size())),
        starts_(count_),
        normaliser_(ff::to_av(timing_.time_base),
                    options_.deinterlace == Deinterlace::kOn ? Deinterlace::kOn : Deinterlace::kOff) {
    ff::capture_log();
    std::exclusive_scan(timing_.durations.begin(), timing_.durations.end(), starts_.begin(), std::int64_t{0});
    const double duration = seconds(starts_.back() + timing_.durations.back());
    constexpr int kLargestTerm = 1 << 20;
    info_ = {.name = std::move(name),
             .kind = count_ > 1 ? SourceKind::kClip : SourceKind::kStill,
             .frame_rate = ff::from_av(av_d2q(count_ / duration, kLargestTerm)),
             .duration = duration,
             .seekable = true};
  }

  const SourceInfo& info() const override { return info_; }

  std::optional<Frame> read() override {
    find_first();
    while (next_ < count_) {
      if (load(next_++)) return last_;
    }
    return std::nullopt;
  }

  void seek(double time, Landing landing) override {
    const auto from =
        std::ranges::partition_point(starts_, [&](std::int64_t start) { return seconds(start) < time - kTimeSlack; });
    next_ = std::min(static_cast<int>(from - starts_.begin()), count_);
    if (landing == Landing::kAtOrAfter) return;
    find_first();
    next_ = std::max(next_ - 1, first_);
    while (next_ > first_ && !load(next_)) --next_;
  }

 private:
  double seconds(std::int64_t ticks) const { return ff::to_seconds(ticks, ff::to_av(timing_.time_base)); }

  // The first picture that decodes sets the size and format of all.
  void find_first() {
    if (!last_.empty()) return;
    for (first_ = 0; first_ < count_; ++first_) {
      if (load(first_)) break;
    }
    if (last_.empty()) throw Error("{}: no picture in it can be decoded", info_.name);
    next_ = std::max(next_, first_);
  }

  // Leaves the picture in last_. A damaged one among several is skipped.
  bool load(int index) {
    if (index == last_index_) return true;
    if (index >= count_) return false;
    if (options_.stop.stop_requested()) throw Cancelled();
    DecodedImage image;
    try {
      image = decoder_->decode(index);
    } catch (const Cancelled&) {
      throw;
    } catch (const ReadFailure&) {
      throw;
    } catch (const Error& failure) {
      if (last_.empty() && (!timing_.independent || index + 1 == count_)) throw;
      if (!timing_.independent) count_ = index;
      options_.warn(
          {fmt::format("{}: {}", timing_.independent ? "a frame is skipped" : "the frames end early", failure.what()),
           Remedy::kWholeCopy});
      return false;
    }
    check_picture_size(info_.name, image.frame.width(), image.frame.height(), info_.kind == SourceKind::kStill);
    ff::FramePtr picture = to_picture(std::move(image));
    picture->pts = starts_[index];
    normaliser_.push(std::move(picture));
    normaliser_.finish();
    last_ = normaliser_.pull().value();
    last_.duration = timing_.durations[index];
    last_index_ = index;
    return true;
  }

  std::unique_ptr<ImageDecoder> decoder_;
  SourceOptions options_;
  ImageTiming timing_;
  int count_;  // less than the timing's, once damage has ended an animation
  std::vector<std::int64_t> starts_;
  SourceInfo info_;
  Normaliser normaliser_;
  int first_ = 0;
  int next_ = 0;
  Frame last_;  // kept, since a player asks for a still again and again
  int last_index_ = -1;
};

}  // namespace

std::unique_ptr<Source> make_image_source(std::string name, std::unique_ptr<ImageDecoder> decoder,
                                          const SourceOptions& options) {
  return std::make_unique<ImageSource>(std::move(name), std::move(decoder), options);
}

}  // namespace whet
