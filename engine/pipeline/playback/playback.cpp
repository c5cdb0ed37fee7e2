#include "pipeline/playback/playback.h"

#include <algorithm>
#include <utility>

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
      analyst_(outbox, number),
      feed_(std::move(input), warning_sink(), wake_) {}

std::optional<Playback::Clock::time_point> Playback::work() {
  InputState input = feed_.state();
  std::optional<Clock::time_point> again;
  // A file waits for the window to take each frame. A live source cannot, since it may be recorded.
  if (input.phase != InputState::Phase::kOpening && (input.info.live() || !outbox_.holds_preview())) {
    feed_.set_lead_in(processor_.frames_needed());
    again = show_next(input.info);
    if (!again) again = settle();
    const bool next_is_soon = !transport_.idle() && again && *again - Clock::now() < kSoon;
    if (shown_ && shown_->stale != Stale::kNothing && !next_is_soon) {
      const bool filtered_again = shown_->stale == Stale::kFiltering;
      refresh(*shown_, input.info);
      publish(filtered_again);
    }
  }
  if (input.phase != InputState::Phase::kOpen || transport_.ended()) stop_recording();
  feed_.set_recorded(is_recording());
  // The end may be a failure that came after the state above was read.
  report(transport_.ended() ? feed_.state() : std::move(input));
  return again;
}

std::optional<Playback::Clock::time_point> Playback::show_next(const SourceInfo& info) {
  const Transport::Cue cue = transport_.next(info, Clock::now());
  if (cue.fed == nullptr) return cue.due;
  if (!upcoming_ || upcoming_->preview.serial != cue.serial) {
    if (cue.fed->jump) {
      processor_.restart(cue.fed->lead_in);
      if (!cue.reloaded) ++jumps_;
      last_filtered_ = cue.fed->number - 1;
      if (std::ssize(cue.fed->lead_in) >= processor_.frames_needed()) disturbed_at_.reset();
    }
    upcoming_ =
        Draft{.preview = {.input = cue.fed->frame, .serial = cue.serial, .jumps = jumps_}, .number = cue.fed->number};
  }
  refresh(*upcoming_, info);
  if (Clock::now() < *cue.due) return cue.due;

  if (cue.reloaded) upcoming_->preview.serial = shown_->preview.serial;
  shown_ = std::exchange(upcoming_, std::nullopt);
  transport_.advance();
  feed_sinks(shown_->preview.result, info);
  publish(true);
  return Clock::now();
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

void Playback::refresh(Draft& draft, const SourceInfo& info) {
  if (draft.stale >= Stale::kFiltering) {
    const int hurried = transport_.playing() ? processor_.chain_count() : 0;
    const RunOptions options = run_options(info, step_to(draft.number), hurried);
    processor_.filter(draft.preview, options);
    if (options.seconds_available) disturbed_at_ = Clock::now();
  }
  if (draft.stale >= Stale::kDrawing) processor_.draw(draft.preview);
  draft.stale = Stale::kNothing;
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

void Playback::offer_to_analyst() {
  if (!shown_) return;
  analyst_.offer({.preview = shown_->preview,
                  .processing = processor_.processing(),
                  .region = region_,
                  .still = transport_.idle()});
}

void Playback::report(InputState input) {
  PlayerStatus status{.input = std::move(input),
                      .playing = transport_.playing(),
                      .ended = transport_.ended(),
                      .recording = is_recording(),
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
  if (is_recording()) return;
  // The last recording may still be writing its sound, so this one needs its own.
  feed_.set_recorded(false);
  options.frame_rate = feed_.state().info.frame_rate;
  options.warn = warning_sink();
  options.recording = true;
  options.trimmed = true;
  wanted_recording_ = std::move(options);
  feed_.set_recorded(true);
  transport_.set_playing(true);
}

void Playback::feed_sinks(const Frame& frame, const SourceInfo& info) {
  if (wanted_recording_) {
    open_recording(frame, info);
  } else if (is_recording() && (frame.planes[0].format() != recorded_format_.first_plane() ||
                                frame.pixel_aspect != recorded_format_.pixel_aspect)) {
    stop_recording();
    warning_sink()("the recording has ended, since the picture changed its size; start another");
  }
  sinks_.write(frame);
}

void Playback::open_recording(const Frame& first, const SourceInfo& info) {
  // A file's tracks are fixed by its first frame, so that frame waits for the sound.
  wanted_recording_->side_streams = feed_.side_streams();
  if (info.has_sound && !wanted_recording_->side_streams) return;
  const WriterOptions options = *std::exchange(wanted_recording_, std::nullopt);
  recorded_format_ = format_of(first);
  try {
    recording_ =
        sinks_.add(std::make_unique<Writer>(options), WhenFull::kDrop,
                   [this, path = options.output](const SinkReport& report) { report_recording(path, report); });
  } catch (const Error&) {
    report_recording(options.output, {.failure = std::current_exception()});
  }
}

void Playback::stop_recording() {
  if (const auto unopened = std::exchange(wanted_recording_, std::nullopt)) {
    report_recording(unopened->output,
                     {.failure = std::make_exception_ptr(Error("nothing was recorded, because no frame arrived"))});
  }
  if (recording_) recording_->close();
}

void Playback::report_recording(const std::string& path, const SinkReport& report) {
  Recording recording{.path = path, .frames = report.frames_written, .frames_lost = report.frames_dropped};
  try {
    if (report.failure) std::rethrow_exception(report.failure);
  } catch (const std::exception& error) {
    recording.failure = error.what();
  }
  outbox_.post(std::move(recording));
  wake_();
}

Notify Playback::warning_sink() {
  return [this](const Message& warning) {
    outbox_.post(number_, [&](PlayerNews& news) { news.warnings.push_back(warning.text); });
  };
}

}  // namespace whet
