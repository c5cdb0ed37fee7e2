#include "pipeline/playback/playback.h"

#include <algorithm>
#include <utility>

namespace whet {
namespace {

// A change waits this long for the next frame, rather than have the present one made again.
constexpr std::chrono::milliseconds kSoon{50};

}  // namespace

Playback::Playback(PlayerInput input, FrameProcessor& processor, Outbox& outbox, Outbox::InputNumber number,
                   std::function<void()> wake)
    : processor_(processor),
      outbox_(outbox),
      number_(number),
      wake_(std::move(wake)),
      analyst_(outbox, number),
      feed_(std::move(input), warning_sink(), wake_) {}

std::optional<Playback::Clock::time_point> Playback::work() {
  InputState input = feed_.state();
  std::optional<Clock::time_point> again;
  // A file waits for the window to take each frame. A live source cannot, since it may be recorded.
  if (input.phase != InputState::Phase::kOpening && (input.info.live() || !outbox_.holds_shot())) {
    again = show_next(input.info);
    const bool next_is_soon = again && *again - Clock::now() < kSoon;
    if (shown_ && shown_->stale != Stale::kNothing && !next_is_soon) {
      const bool filtered_again = shown_->stale == Stale::kFiltering;
      refresh(*shown_);
      publish(filtered_again);
    }
  }
  if (input.phase != InputState::Phase::kOpen || transport_.ended()) stop_recording();
  feed_.set_recorded(recorder_ && recorder_->active());
  // The end may be a failure that came after the state above was read.
  report(transport_.ended() ? feed_.state() : std::move(input));
  return again;
}

std::optional<Playback::Clock::time_point> Playback::show_next(const SourceInfo& info) {
  const Transport::Cue cue = transport_.next(info, Clock::now());
  if (cue.fed == nullptr) return cue.due;
  if (!upcoming_ || upcoming_->shot.serial != cue.serial) {
    if (cue.fed->jump) processor_.forget_earlier_frames();
    upcoming_ = Draft{.shot = {.original = cue.fed->frame, .serial = cue.serial}};
  }
  refresh(*upcoming_);
  if (Clock::now() < *cue.due) return cue.due;

  shown_ = std::exchange(upcoming_, std::nullopt);
  transport_.advance();
  if (recorder_) record(shown_->shot.result, info);
  publish(true);
  return Clock::now();
}

void Playback::refresh(Draft& draft) {
  if (draft.stale >= Stale::kFiltering) processor_.filter(draft.shot);
  if (draft.stale >= Stale::kDrawing) processor_.draw(draft.shot);
  draft.stale = Stale::kNothing;
}

void Playback::publish(bool measure) {
  const int dropped = transport_.take_dropped_count();
  outbox_.post(number_, [&](PlayerNews& news) {
    const bool replaces_another = news.shot && news.shot->serial != shown_->shot.serial;
    news.frames_dropped += dropped + (replaces_another ? 1 : 0);
    news.shot = shown_->shot;
  });
  if (measure) offer_to_analyst();
}

void Playback::offer_to_analyst() {
  if (!shown_) return;
  analyst_.offer(
      {.shot = shown_->shot, .processing = processor_.processing(), .region = region_, .still = transport_.idle()});
}

void Playback::report(InputState input) {
  PlayerStatus status{.input = std::move(input),
                      .playing = transport_.playing(),
                      .ended = transport_.ended(),
                      .recording = recorder_ && recorder_->active(),
                      .backend = processor_.backend(),
                      .chain_failure = shown_ ? processor_.failure() : ""};
  if (status == reported_) return;
  reported_ = std::move(status);
  outbox_.post(number_, [&](PlayerNews& news) { news.status = reported_; });
}

void Playback::report_failure(const char* message) {
  transport_.set_playing(false);
  stop_recording();
  report({.phase = InputState::Phase::kFailed, .failure = message});
}

void Playback::invalidate(Stale stale) {
  for (std::optional<Draft>* draft : {&shown_, &upcoming_}) {
    if (*draft) (*draft)->stale = std::max((*draft)->stale, stale);
  }
}

void Playback::set_region(const std::optional<Rect>& rect, bool follow) {
  const Frame pattern = follow && shown_ ? shown_->shot.original : Frame();
  region_ = rect ? std::make_shared<Region>(Region{.rect = *rect, .pattern = pattern}) : nullptr;
  offer_to_analyst();
}

void Playback::start_recording(WriterOptions options) {
  if (recorder_ && recorder_->active()) return;
  // The last recording may still be writing its sound, so this one needs its own.
  feed_.set_recorded(false);
  options.frame_rate = feed_.state().info.frame_rate;
  options.warn = warning_sink();
  recorder_ = std::make_unique<Recorder>(std::move(options), [this](Recording recording) {
    outbox_.post(std::move(recording));
    wake_();
  });
  feed_.set_recorded(true);
  transport_.set_playing(true);
}

void Playback::record(const Frame& frame, const SourceInfo& info) {
  std::shared_ptr<Companions> companions = feed_.companions();
  // A file's tracks are fixed by its first frame, so that frame waits for the sound.
  if (companions || !info.has_sound) recorder_->add(frame, std::move(companions));
}

void Playback::stop_recording() {
  if (recorder_) recorder_->stop();
}

Notify Playback::warning_sink() {
  return [this](const std::string& text) {
    outbox_.post(number_, [&](PlayerNews& news) { news.warnings.push_back(text); });
  };
}

}  // namespace whet
