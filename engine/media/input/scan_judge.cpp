#include "media/input/scan_judge.h"

#include <algorithm>
#include <utility>

#include "media/ffmpeg/versions.h"
#include "media/input/picture_fields.h"

namespace whet {
namespace {

// Telecined film has one picture in five that shows its fields' order, and three that are whole.
constexpr int kTelecineCycle = 5;
constexpr int kVotesForFields = 3;
constexpr int kVotesForWhole = 6;
constexpr int kLongestDoubt = 12;

FieldPair fields_of(const AVFrame& picture) { return {field_of(picture, 0), field_of(picture, 1)}; }

struct Lead {
  AVFieldOrder order;
  int more;
  int fewer;
};

Lead lead_in(const OrderCounts& counts) {
  const auto [fewer, more] = std::minmax(counts.top_first, counts.bottom_first);
  return {counts.top_first > counts.bottom_first ? AV_FIELD_TB : AV_FIELD_BT, more, fewer};
}

// Unknown if it moves too little to tell. It takes plainer combs to begin deinterlacing than to go on with it.
AVFieldOrder vote_of(const AVFrame& picture, const AVFrame& previous, bool is_deinterlaced) {
  constexpr int kRowsWorthReading = 600;
  const int step = (picture.height + kRowsWorthReading - 1) / kRowsWorthReading;
  // Nearly all HD is whole, and should not pay for a close look unless a glance finds combs.
  constexpr int kGlance = 5;
  if (step > 1 && !is_deinterlaced && !ff::is_interlaced(picture) &&
      lead_in(scan_evidence(fields_of(previous), fields_of(picture), kGlance * step).plain).more < 2) {
    return AV_FIELD_UNKNOWN;
  }
  const ScanEvidence seen = scan_evidence(fields_of(previous), fields_of(picture), step);
  const int enough = std::clamp(seen.blocks / 4, 2, 8) + seen.blocks / 500;
  // With the flag on its side even a small part counts, such as a caption that runs over film.
  const Lead plain = lead_in(seen.plain);
  const int by_chance = plain.order == ff::field_order_of(picture) ? 0 : seen.whole / 2;
  if (plain.more >= 2 * plain.fewer && plain.more - plain.fewer >= enough + by_chance) return plain.order;
  const Lead combed = lead_in(seen.combed);
  if (is_deinterlaced && combed.more >= 3 * combed.fewer + enough + seen.whole / 4) return combed.order;
  if (seen.whole >= std::max(enough, 3 * (combed.more + combed.fewer))) return AV_FIELD_PROGRESSIVE;
  return AV_FIELD_UNKNOWN;
}

bool may_have_fields(const AVFrame& picture) {
  return ff::is_interlaced(picture) || combing_of(field_of(picture, 0), field_of(picture, 1)).is_plain();
}

std::string note_on(AVFieldOrder flag, AVFieldOrder scan) {
  if (scan == AV_FIELD_PROGRESSIVE) return "is flagged as interlaced, but has whole frames, which are left as they are";
  const char* first = scan == AV_FIELD_TB ? "top" : "bottom";
  return flag == AV_FIELD_PROGRESSIVE
             ? fmt::format("is interlaced without saying so, and is deinterlaced {} field first", first)
             : fmt::format("states the wrong order of its fields, and is deinterlaced {} field first", first);
}

}  // namespace

ScanJudge::ScanJudge(std::string name, Deinterlace deinterlace, ff::Latency latency, Notify warn)
    : name_(std::move(name)), deinterlace_(deinterlace), latency_(latency), warn_(std::move(warn)) {
  if (deinterlace == Deinterlace::kOn || deinterlace == Deinterlace::kFields)
    findings_[AV_FIELD_PROGRESSIVE] = AV_FIELD_TB;
}

AVFieldOrder ScanJudge::believed(AVFieldOrder flag) const {
  const auto finding = findings_.find(flag);
  return finding != findings_.end() ? finding->second : flag;
}

bool ScanJudge::is_worth_judging(const AVFrame& picture) const {
  constexpr int kTallestInterlacedStandard = 1152;
  constexpr auto kNotLevels = AV_PIX_FMT_FLAG_PAL | AV_PIX_FMT_FLAG_BITSTREAM | AV_PIX_FMT_FLAG_FLOAT |
                              AV_PIX_FMT_FLAG_BAYER | AV_PIX_FMT_FLAG_BE;
  if (deinterlace_ == Deinterlace::kOff || deinterlace_ == Deinterlace::kFilm) return false;
  if ((av_pix_fmt_desc_get(static_cast<AVPixelFormat>(picture.format))->flags & kNotLevels) != 0) return false;
  return picture.height <= kTallestInterlacedStandard || believed(ff::field_order_of(picture)) != AV_FIELD_PROGRESSIVE;
}

void ScanJudge::push(ff::FramePtr picture) {
  if (!picture) {
    // The clip has ended before the votes were all in, but nearly all that could speak of fields have. One alone
    // may have been a cut.
    const int votes = doubt_ && doubt_->scan != AV_FIELD_PROGRESSIVE ? doubt_->votes : 0;
    if (votes > 1 && std::ssize(waiting_) == votes + 1) uphold_doubt();
    interrupt();
    return;
  }
  if (!is_worth_judging(*picture)) {
    interrupt();
    waiting_.push_back(std::move(picture));
    release();
    return;
  }
  const bool is_first = !are_alike(*picture, previous_.get());
  const AVFieldOrder flag = ff::field_order_of(*picture);
  const ff::FramePtr earlier = std::exchange(previous_, shared(*picture));
  waiting_.push_back(std::move(picture));
  if (!is_first) {
    const AVFieldOrder vote = vote_of(*previous_, *earlier, believed(flag) != AV_FIELD_PROGRESSIVE);
    if (vote != AV_FIELD_UNKNOWN && (vote != AV_FIELD_PROGRESSIVE || deinterlace_ == Deinterlace::kAuto))
      count(flag, vote);
  }
  if (doubt_ && ++doubt_->pictures == kLongestDoubt) doubt_.reset();
  // A first picture has no vote of its own, and goes by the second's.
  if (latency_ == ff::Latency::kLow || !(doubt_ || (is_first && may_have_fields(*previous_)))) release();
}

void ScanJudge::count(AVFieldOrder flag, AVFieldOrder vote) {
  if (vote == believed(flag)) {
    // Whole pictures among combed ones are telecined film, and refute nothing.
    if (doubt_ && doubt_->flag == flag && vote != AV_FIELD_PROGRESSIVE) doubt_.reset();
    return;
  }
  const bool is_for_fields = vote != AV_FIELD_PROGRESSIVE;
  if (doubt_ && doubt_->flag == flag && doubt_->scan != AV_FIELD_PROGRESSIVE && !is_for_fields) return;
  if (!doubt_ || doubt_->flag != flag || doubt_->scan != vote) {
    // Doubts that keep replacing each other must not hold the pictures back for ever.
    doubt_ = Doubt{.flag = flag, .scan = vote};
    if (std::ssize(waiting_) > kLongestDoubt) release();
  }
  // Small print that scrolls can look combed each time that its strokes move into one field, so never twice running.
  const int gap = doubt_->pictures - std::exchange(doubt_->last_vote, doubt_->pictures);
  if (believed(flag) == AV_FIELD_PROGRESSIVE && gap != 1 && gap != kTelecineCycle) doubt_->votes = 0;
  if (++doubt_->votes == (is_for_fields ? kVotesForFields : kVotesForWhole)) uphold_doubt();
}

void ScanJudge::uphold_doubt() {
  const Doubt doubt = *std::exchange(doubt_, std::nullopt);
  findings_[doubt.flag] = doubt.scan;
  // Whoever asks for deinterlacing knows that the flag is missing.
  if (doubt.scan == doubt.flag || (doubt.flag == AV_FIELD_PROGRESSIVE && deinterlace_ != Deinterlace::kAuto)) return;
  const auto [note, is_new] = notes_.insert(note_on(doubt.flag, doubt.scan));
  if (is_new) warn_(name_ + " " + *note);
}

void ScanJudge::release() {
  for (ff::FramePtr& picture : waiting_) {
    ff::set_field_order(*picture, believed(ff::field_order_of(*picture)));
    ready_.push_back(std::move(picture));
  }
  waiting_.clear();
}

void ScanJudge::interrupt() {
  release();
  doubt_.reset();
  previous_.reset();
}

ff::FramePtr ScanJudge::pull() {
  if (ready_.empty()) return nullptr;
  ff::FramePtr picture = std::move(ready_.front());
  ready_.pop_front();
  return picture;
}

}  // namespace whet
