#include "pipeline/playback/analyst.h"

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "core/luma.h"
#include "metrics/tracker.h"

namespace whet {
namespace {

using std::chrono::milliseconds;

// It aims to work a sixth of the time, but to give plots that move.
constexpr int kRestForEachWork = 5;
constexpr milliseconds kLongestRest{55};
constexpr milliseconds kIllustrationInterval{400};

}  // namespace

Analyst::Analyst(Outbox& outbox, Outbox::InputNumber input)
    : outbox_(outbox), input_(input), thread_([this](const std::stop_token& stop) { run(stop); }) {}

Analyst::~Analyst() = default;

void Analyst::offer(Subject subject) {
  subject.preview.image = {};
  const std::scoped_lock lock(mutex_);
  waiting_ = std::move(subject);
  offered_.notify_all();
}

void Analyst::run(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (offered_.wait(lock, stop, [&] { return waiting_.has_value(); }) && !stop.stop_requested()) {
    std::optional<Subject> subject = std::exchange(waiting_, std::nullopt);
    lock.unlock();
    const auto began = Clock::now();
    try {
      study(*subject);
    } catch (const std::exception& error) {
      outbox_.post(input_, [&](PlayerNews& news) { news.warnings.emplace_back(error.what()); });
    }
    subject.reset();
    const auto rest = std::min<Clock::duration>((Clock::now() - began) * kRestForEachWork, kLongestRest);
    lock.lock();
    offered_.wait_for(lock, stop, rest, [&] { return waiting_ && waiting_->still; });
  }
}

void Analyst::study(const Subject& subject) {
  const bool pinned = subject.processing.pinned.has_value();
  const Plane original = luma_of(subject.preview.original);
  const Plane before = pinned ? luma_of(subject.preview.baseline) : original;
  const Plane after = luma_of(subject.preview.result);
  const std::optional<Rect> region = locate(subject.region, original);
  const auto inside = [&](const Plane& luma) { return region ? luma.crop(*region) : luma; };
  const auto measure = [&](const Plane& luma) {
    return PictureMetrics{sharpness_.measure(inside(luma)), readings_.measure(inside(luma))};
  };
  const Circumstances now{subject.preview.jumps, subject.region, original.format(), subject.processing.pinned};
  if (now.region != circumstances_.region || now.format != circumstances_.format) ++framing_;
  if (std::exchange(circumstances_, now) != now) ++series_;
  const PictureMetrics of_original = measure(original);
  const auto weigh = [&](const Plane& luma, const Readings& readings) {
    return gather_evidence(inside(original), of_original, inside(luma), readings, subject.preview.original.full_range(),
                           change_);
  };
  PreviewMeasurement measurement{.serial = subject.preview.serial,
                                 .series = series_,
                                 .framing = framing_,
                                 .seconds = subject.preview.original.seconds(),
                                 .chain = format_chain(subject.processing.chain),
                                 .names = subject.preview.names,
                                 .region = region,
                                 .before = pinned ? measure(before) : of_original,
                                 .after = measure(after),
                                 .against_pinned = pinned};
  measurement.against_original = weigh(after, measurement.after);
  measurement.change = pinned ? change_.measure(inside(before), inside(after), measurement.before.noise)
                              : measurement.against_original.change;
  const std::vector<NamedPicture>& panes = subject.preview.grid;
  for (std::size_t index = 0; index < panes.size(); ++index) {
    const Plane luma = index == 0 ? original : luma_of(panes[index].picture);
    const PictureMetrics metrics = index == 0 ? of_original : measure(luma);
    const Chain chain = index == 0 ? Chain() : subject.processing.grid.at(index - 1).chain;
    measurement.grid.push_back({panes[index].name, format_chain(chain), metrics, weigh(luma, metrics)});
  }
  outbox_.post(input_, [&](PlayerNews& news) { news.measurements.push_back(measurement); });

  if (subject.still || Clock::now() - illustrated_at_ >= kIllustrationInterval) {
    illustrate(subject.processing.chain, original, after);
  }
}

std::optional<Rect> Analyst::locate(const std::shared_ptr<const Region>& region, const Plane& luma) {
  if (!region || !luma.contains(region->rect)) return std::nullopt;
  // A camera that comes back may have another size.
  if (region->pattern.planes[0].format() != luma.format() || region->pattern.empty()) return region->rect;
  if (region != tracked_) {
    tracker_ = std::make_unique<Tracker>(luma_of(region->pattern), region->rect);
    tracked_ = region;
  }
  return tracker_->find(luma);
}

void Analyst::illustrate(const Chain& chain, const Plane& before, const Plane& after) {
  std::vector<StageIllustration> pictures;
  for (std::size_t index = 0; index < chain.size(); ++index) {
    const Stage& stage = chain[index];
    if (stage.bypassed || stage.filter->illustrate == nullptr) continue;
    try {
      pictures.push_back(
          {.stage = index, .filter = stage.filter, .picture = stage.filter->illustrate(stage.settings, before, after)});
    } catch (const Error&) {
      // The filter itself fails in the same way, and that is reported.
      continue;
    }
  }
  illustrated_at_ = Clock::now();
  if (!pictures.empty()) outbox_.post(input_, [&](PlayerNews& news) { news.illustrations = std::move(pictures); });
}

}  // namespace whet
