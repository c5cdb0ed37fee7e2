#include "media/input/pulldown.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <algorithm>
#include <climits>
#include <cmath>

#include "media/ffmpeg/frames.h"
#include "media/ffmpeg/versions.h"
#include "media/input/picture_fields.h"

namespace whet {
namespace {

constexpr int kFilmFramesACycle = 4;
constexpr int kVideoFramesACycle = 5;
constexpr double kHalfAField = 0.25 * kFilmFramesACycle / kVideoFramesACycle;  // in frames of film
constexpr int kBlockSamples = kFieldBlockWidth * kFieldBlockRows;
// A repeated field differs from its twin only by noise, so much less than its neighbours do.
constexpr int kRepeatIsTimesStiller = 3;

// 0 for the top field, and 1 for the bottom.
int first_parity(const AVFrame& picture) { return ff::field_order_of(picture) == AV_FIELD_BT ? 1 : 0; }

int change_of_first_field(const AVFrame& picture, const AVFrame* previous) {
  const int parity = first_parity(picture);
  return are_alike(picture, previous) ? field_change(field_of(picture, parity), field_of(*previous, parity)) : INT_MAX;
}

ff::FramePtr woven(const AVFrame& model, const AVFrame& top, const AVFrame& bottom) {
  const AVPixelFormat format = static_cast<AVPixelFormat>(model.format);
  ff::FramePtr picture = ff::new_picture_like(model, format, model.width, model.height);
  for (int plane = 0; plane < av_pix_fmt_count_planes(format); ++plane) {
    const int shift = plane == 1 || plane == 2 ? av_pix_fmt_desc_get(format)->log2_chroma_h : 0;
    const int bytes = av_image_get_linesize(format, model.width, plane);
    for (std::ptrdiff_t y = 0; y < AV_CEIL_RSHIFT(model.height, shift); ++y) {
      const AVFrame& from = y % 2 == 0 ? top : bottom;
      std::copy_n(from.data[plane] + y * from.linesize[plane], bytes,
                  picture->data[plane] + y * picture->linesize[plane]);
    }
  }
  return picture;
}

}  // namespace

std::optional<Rational> film_rate(Rational video) {
  // A disc may hold the film's own frames, with flags that repeat their fields. It then states any of these rates.
  for (const Rational film : {Rational{24'000, 1001}, Rational{24, 1}}) {
    for (const double times : {1.0, 1.25, 2.0, 2.5}) {
      if (std::abs(video.value() / (film.value() * times) - 1) < 4e-4) return film;
    }
  }
  return std::nullopt;
}

InverseTelecine::InverseTelecine(AVRational time_base, Rational video_rate)
    : time_base_(time_base), film_rate_(film_rate(video_rate)) {}

void InverseTelecine::push(ff::FramePtr picture) {
  if (current_) add_to_cycle(match(picture.get()));
  previous_ = std::exchange(current_, std::move(picture));
  if (current_) return;
  close_cycle(true);
  previous_.reset();
}

void InverseTelecine::restart() {
  previous_.reset();
  current_.reset();
  cycle_.clear();
  last_repeat_.reset();
  ready_.clear();
}

ff::FramePtr InverseTelecine::pull() {
  if (ready_.empty()) return nullptr;
  ff::FramePtr picture = std::move(ready_.front());
  ready_.pop_front();
  return picture;
}

InverseTelecine::Matched InverseTelecine::match(const AVFrame* next) const {
  const AVFrame& own = *current_;
  const bool keeps_top = first_parity(own) == 0;
  const AVFrame* partner = &own;
  Combing least;
  // A picture that is flagged to repeat a field is a whole frame of film already.
  if (own.repeat_pict == 0) {
    least.total = INT64_MAX;
    for (const AVFrame* other : {&own, static_cast<const AVFrame*>(previous_.get()), next}) {
      if (!are_alike(own, other)) continue;
      const Combing combing = combing_of(field_of(keeps_top ? own : *other, 0), field_of(keeps_top ? *other : own, 1));
      if (combing.total < least.total) std::tie(partner, least) = std::pair(other, combing);
    }
  }
  // After a cut, or where video is mixed in, no partner fits. The deinterlacer then needs the picture as it was.
  const bool is_combed = least.is_plain();
  ff::FramePtr picture = partner == &own || is_combed ? shared(own)
                         : keeps_top                  ? woven(own, own, *partner)
                                                      : woven(own, *partner, own);
  ff::set_field_order(*picture, !is_combed ? AV_FIELD_PROGRESSIVE : keeps_top ? AV_FIELD_TB : AV_FIELD_BT);
  picture->repeat_pict = 0;
  return {std::move(picture), change_of_first_field(own, previous_.get())};
}

// Pictures begin on whole fields. Half a field more keeps a rounded time on the right side of a cycle's edge.
double InverseTelecine::film_frames_at(const AVFrame& picture) const {
  return ff::to_seconds(picture.pts, time_base_) * film_rate_->value() + kHalfAField;
}

void InverseTelecine::add_to_cycle(Matched matched) {
  if (!film_rate_) {
    ready_.push_back(std::move(matched.picture));
    return;
  }
  const auto number = static_cast<std::int64_t>(std::floor(film_frames_at(*matched.picture) / kFilmFramesACycle));
  if (number != cycle_number_) close_cycle(false);
  cycle_number_ = number;
  cycle_.push_back(std::move(matched));
  if (cycle_.size() <= kFilmFramesACycle) return;
  const auto repeat = std::ranges::min_element(cycle_, {}, &Matched::change);
  last_repeat_ = film_frames_at(*repeat->picture);
  cycle_.erase(repeat);
}

void InverseTelecine::close_cycle(bool is_last) {
  // The clip may end before its last cycle is full. A repeat is then where the cycle before had it.
  if (is_last && last_repeat_) {
    std::erase_if(cycle_, [&](const Matched& matched) {
      return std::abs(film_frames_at(*matched.picture) - *last_repeat_ - kFilmFramesACycle) < kHalfAField;
    });
  }
  const std::int64_t end = (cycle_number_ + 1) * kFilmFramesACycle;
  std::int64_t slot = end - kFilmFramesACycle;
  auto left = std::ssize(cycle_);
  for (Matched& matched : cycle_) {
    // Where frames are missing, the rest stay near their own times.
    if (!is_last) slot = std::clamp(static_cast<std::int64_t>(film_frames_at(*matched.picture)), slot, end - left--);
    const AVRational period = av_inv_q(ff::to_av(*film_rate_));
    matched.picture->pts = av_rescale_q(slot++, period, time_base_);
    ff::duration_of(*matched.picture) = av_rescale_q(1, period, time_base_);
    ready_.push_back(std::move(matched.picture));
  }
  cycle_.clear();
}

bool TelecineDetector::notices(const AVFrame& picture) {
  constexpr std::size_t kPicturesJudged = std::size_t{3} * kVideoFramesACycle;
  constexpr int kEnoughFlags = 6;
  constexpr int kLeastMovement = 2 * kBlockSamples;
  if (noticed_) return false;
  if (picture.repeat_pict == 1) ++flagged_repeats_;
  if (ff::is_interlaced(picture)) {
    changes_.push_back(change_of_first_field(picture, previous_.get()));
    if (changes_.size() > kPicturesJudged) changes_.pop_front();
    previous_ = shared(picture);
  } else {
    changes_.clear();
    previous_.reset();
  }
  bool repeats = changes_.size() == kPicturesJudged;
  for (auto cycle = changes_.begin(); repeats && cycle != changes_.end(); cycle += kVideoFramesACycle) {
    const int movement = *std::min_element(cycle, cycle + kFilmFramesACycle);
    repeats = movement >= kLeastMovement && cycle[kFilmFramesACycle] < movement / kRepeatIsTimesStiller;
  }
  noticed_ = repeats || flagged_repeats_ == kEnoughFlags;
  if (noticed_) previous_.reset();
  return noticed_;
}

}  // namespace whet
