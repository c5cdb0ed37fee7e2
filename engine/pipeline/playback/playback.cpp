#include "pipeline/playback/playback.h"

#include <algorithm>
#include <utility>

#include "core/steady_time.h"
#include "pipeline/run_options.h"

namespace whet {
namespace {

// A change waits this long for the next frame, rather than have the present one made again.
constexpr std::chrono::milliseconds kSoon{50};
// Making the filters' memory good costs a seek, so it waits until a slider has rested this long.
constexpr std::chrono::milliseconds kRest{200};

}  // namespace

Playback::Playback(PlayerInput input, FrameProcessor& processor, Outbox& outbox, Outbox::InputNumber number,
                   std::function<void()> wake)
    : processor_(processor),
      outbox_(outbox),
      number_(number),
      wake_(std::move(wake)),
      open_speaker_(input.open_speaker),
      analyst_(outbox, number),
      feed_(std::move(input), warning_sink(), wake_),
      recorder_(feed_, warning_sink(), [this](Recording recording) {
        outbox_.post(std::move(recording));
        wake_();
      }) {}

std::optional<Playback::Clock::time_point> Playback::work() {
  InputState input = feed_.state();
  std::optional<Clock::time_point> again;
  keep_audio_in_step(input.info);
  // A file waits for the window to take each frame, unless others are watching. A live source cannot.
  if (input.phase != InputState::Phase::kOpening &&
      (input.info.live() || virtual_camera_ || !outbox_.holds_preview())) {
    feed_.set_lead_in(processor_.frames_needed());
    again = show_next(input.info);
    if (!again) again = settle();
    const bool next_is_soon = !transport_.idle() && again && *again - Clock::now() < kSoon;
    if (shown_ && shown_->stale != Stale::kNothing && !next_is_soon) show_stale_frame(input.info);
    keep_audio_in_step(input.info);
  }
  if (const auto alarm = watch_signal(input.info); !again) again = alarm;
  if (input.phase != InputState::Phase::kOpen || transport_.ended()) recorder_.stop();
  const bool is_gone = input.phase == InputState::Phase::kUnplugged || input.phase == InputState::Phase::kFailed;
  if (is_gone && virtual_camera_) virtual_camera_->write({});
  feed_.set_recorded(recorder_.is_recording());
  // The end may be a failure that came after the state above was read.
  report(transport_.ended() ? feed_.state() : std::move(input));
  return again;
}

std::optional<Playback::Clock::time_point> Playback::show_next(const SourceInfo& info) {
  const Transport::Cue cue = transport_.next(info, Clock::now());
  if (cue.fed == nullptr) return cue.due;
  if (!upcoming_ || upcoming_->preview.serial != cue.serial) {
    if (cue.fed->jump) {
      processor_.restart(cue.fed->lead_in, cue.reloaded);
      if (!cue.reloaded) ++jumps_;
      last_filtered_ = cue.fed->number - 1;
      if (std::ssize(cue.fed->lead_in) >= processor_.frames_needed()) disturbed_at_.reset();
    }
    upcoming_ =
        Draft{.preview = {.input = cue.fed->frame, .serial = cue.serial, .jumps = jumps_}, .number = cue.fed->number};
  }
  filter(*upcoming_, info);
  if (Clock::now() < *cue.due) {
    draw(*upcoming_);
    return cue.due;
  }

  if (cue.reloaded) upcoming_->preview.serial = shown_->preview.serial;
  shown_ = std::exchange(upcoming_, std::nullopt);
  transport_.advance();
  feed_virtual_camera(info);
  recorder_.write(captured_like(shown_->preview.input, shown_->preview.result), info);
  draw(*shown_);
  publish(true);
  return last_shown_at_ = Clock::now();
}

void Playback::show_stale_frame(const SourceInfo& info) {
  const bool filtered_again = shown_->stale == Stale::kFiltering;
  filter(*shown_, info);
  if (filtered_again) feed_virtual_camera(info);
  draw(*shown_);
  publish(filtered_again);
}

void Playback::keep_audio_in_step(const SourceInfo& info) {
  // A stream's picture never waits, so its audio skips ahead when it is this many seconds behind.
  constexpr double kLongestLiveLag = 0.6;
  const std::shared_ptr<AudioSource> audio = feed_.audio();
  if (!audio) return;
  if (!soundtrack_ || soundtrack_->source() != audio) {
    soundtrack_.emplace(Soundtrack::Options{.source = audio,
                                            .live = info.live(),
                                            .open_speaker = open_speaker_,
                                            .failed = [this](const std::string& cause) {
                                              outbox_.post(number_,
                                                           [&](PlayerNews& news) { news.audio_failure = cause; });
                                            }});
  }
  const bool is_wanted = !info.live() || loudness_.live_inputs;
  const std::optional<Passage> passage = transport_.passage();
  soundtrack_->set_volume(loudness_.volume);
  soundtrack_->play(is_wanted ? passage : std::nullopt);
  const std::optional<double> origin = passage ? soundtrack_->origin(*passage) : std::nullopt;
  if (!info.live()) {
    transport_.follow_audio(origin ? std::optional(steady_moment(*origin)) : std::nullopt);
  } else if (!is_wanted || (origin && *origin + shown_->preview.input.seconds() > steady_seconds() + kLongestLiveLag)) {
    transport_.begin_passage();
  }
}

// A stream that has died looks the same as a slow one, until its time is out.
std::optional<Playback::Clock::time_point> Playback::watch_signal(const SourceInfo& info) {
  const auto patience = std::chrono::seconds(std::max(2L, std::lround(3 / info.frame_rate.value())));
  const bool expects_frames = info.live() && shown_ && transport_.passage();
  has_signal_ = !expects_frames || Clock::now() < last_shown_at_ + patience;
  return expects_frames && has_signal_ ? std::optional(last_shown_at_ + patience) : std::nullopt;
}

void Playback::set_virtual_camera(std::shared_ptr<VirtualCamera> camera) {
  virtual_camera_ = std::move(camera);
  if (shown_) feed_virtual_camera(feed_.state().info);
}

void Playback::feed_virtual_camera(const SourceInfo& info) {
  if (!virtual_camera_) return;
  // A frozen frame is as old as the pause, which is no delay.
  const Preview& preview = shown_->preview;
  virtual_camera_->expect_rate(info.frame_rate);
  virtual_camera_->write(captured_like(transport_.playing() ? preview.input : Frame(), preview.result));
}

// A paused frame becomes the one that an export would give: unhurried, and after the very frames before it.
std::optional<Playback::Clock::time_point> Playback::settle() {
  if (!disturbed_at_ || !shown_ || !transport_.idle()) return std::nullopt;
  if (processor_.frames_needed() > 0 && feed_.state().info.kind != SourceKind::kStill) {
    if (Clock::now() < *disturbed_at_ + kRest) return *disturbed_at_ + kRest;
    if (!transport_.reload()) shown_->stale = Stale::kFiltering;
  }
  disturbed_at_.reset();
  return std::nullopt;
}

Step Playback::step_to(std::int64_t number) {
  const std::int64_t distance = number - std::exchange(last_filtered_, number);
  if (distance == 0) return Step::kSame;
  return distance == 1 ? Step::kNext : Step::kAfterGap;
}

void Playback::filter(Draft& draft, const SourceInfo& info) {
  if (draft.stale < Stale::kFiltering) return;
  const Clock::time_point began = Clock::now();
  const int hurried = transport_.playing() ? processor_.chain_count() : 0;
  const RunOptions options = run_options(info, step_to(draft.number), hurried);
  processor_.filter(draft.preview, options);
  if (options.seconds_available) disturbed_at_ = Clock::now();
  transport_.note_work(Clock::now() - began);
  draft.stale = Stale::kDrawing;
}

void Playback::draw(Draft& draft) {
  if (std::exchange(draft.stale, Stale::kNothing) != Stale::kNothing) processor_.draw(draft.preview);
}

void Playback::publish(bool measure) {
  const int dropped = transport_.take_dropped_count();
  outbox_.post(number_, [&](PlayerNews& news) {
    const bool replaces_another = news.preview && news.preview->serial != shown_->preview.serial;
    news.frames_dropped += dropped + (replaces_another ? 1 : 0);
    news.preview = shown_->preview;
  });
  pass_on_warnings();
  if (measure) offer_to_analyst();
}

void Playback::pass_on_warnings() {
  const std::vector<StageReport>& stages = shown_->preview.stages;
  stage_warnings_.resize(stages.size());
  for (std::size_t i = 0; i < stages.size(); ++i) {
    if (stages[i].warning == stage_warnings_[i]) continue;
    stage_warnings_[i] = stages[i].warning;
    if (!stages[i].warning.empty()) warning_sink()(stages[i].warning);
  }
}

// A frame that is still to be filtered again is offered then, with the chains that made it.
void Playback::offer_to_analyst() {
  if (!shown_ || shown_->stale == Stale::kFiltering) return;
  analyst_.offer({.preview = shown_->preview,
                  .processing = processor_.processing(),
                  .region = region_,
                  .still = transport_.idle()});
}

void Playback::report(InputState input) {
  PlayerStatus status{.input = std::move(input),
                      .playing = transport_.playing(),
                      .ended = transport_.ended(),
                      .recording = recorder_.is_recording(),
                      .has_signal = has_signal_,
                      .backend = processor_.backend(),
                      .chain_failure = shown_ ? processor_.failure() : ""};
  if (status == reported_) return;
  reported_ = std::move(status);
  outbox_.post(number_, [&](PlayerNews& news) { news.status = reported_; });
}

void Playback::report_failure(const char* message) {
  transport_.set_playing(false);
  recorder_.stop();
  if (virtual_camera_) virtual_camera_->write({});
  report({.phase = InputState::Phase::kFailed, .failure = message});
}

void Playback::invalidate(Stale stale) {
  if (stale == Stale::kFiltering) disturbed_at_ = Clock::now();
  for (std::optional<Draft>* draft : {&shown_, &upcoming_}) {
    if (*draft) (*draft)->stale = std::max((*draft)->stale, stale);
  }
}

void Playback::set_region(const std::optional<Rect>& rect, bool follow) {
  const Frame pattern = follow && shown_ ? shown_->preview.original : Frame();
  region_ = rect ? std::make_shared<Region>(Region{.rect = *rect, .pattern = pattern}) : nullptr;
  offer_to_analyst();
}

void Playback::start_recording(WriterOptions options) {
  recorder_.start(std::move(options));
  transport_.set_playing(true);
}

Notify Playback::warning_sink() {
  return [this](const Message& warning) {
    outbox_.post(number_, [&](PlayerNews& news) { news.warnings.push_back(warning.text); });
  };
}

}  // namespace whet
