#include "pipeline/export.h"

#include <cmath>
#include <memory>

#include "backends/start.h"
#include "core/input_guard.h"
#include "core/timecode.h"
#include "media/stills/numbered_name.h"
#include "media/writer.h"
#include "pipeline/explain.h"
#include "pipeline/range_reader.h"
#include "pipeline/run_options.h"
#include "pipeline/sink_group.h"
#include "pipeline/view_composer.h"

namespace whet {
namespace {

std::optional<double> latest_cut(const FrameRange& range, const SourceInfo& input) {
  if (range.end) return *range.end + 1 / input.frame_rate.value();
  return range.frames ? std::optional(HUGE_VAL) : std::nullopt;
}

// A screen recording may hold one frame for seconds, and an export begins only with the next.
void warn_of_late_start(const ExportJob& job, const SourceInfo& input, const Frame& first) {
  const double usual_wait = std::max(0.5, 1 / input.frame_rate.value());
  if (job.range.start == 0 || !input.has_sound || first.seconds() < job.range.start + usual_wait) return;
  job.source.warn(fmt::format("the picture does not change from {} to {}, so the export and its sound begin there",
                              format_time(job.range.start), format_time(first.seconds())));
}

bool writes_numbered_stills(const ExportJob& job, const Container& container) {
  const bool looks_numbered = container.still && NumberedName::parse(job.output);
  if (looks_numbered && !job.source.sequence) {
    job.source.warn({fmt::format("{} is written as one still of that name, not as numbered stills", job.output),
                     Remedy::kSequence});
  } else if (job.source.sequence && !looks_numbered && !NumberedName::parse(job.input)) {
    job.source.warn({"nothing is numbered; that takes a still's name like frame%04d.png", Remedy::kSequence});
  }
  return looks_numbered && job.source.sequence;
}

}  // namespace

std::int64_t run_export(const ExportJob& job) {
  const Container& container = container_for(job.output);
  choose_codec(container, job.encoding, 8);
  const bool numbered = writes_numbered_stills(job, container);
  refuse_to_replace_inputs(job.source.sequence ? files_named(job.input) : std::vector{job.input},
                           numbered ? files_named(job.output) : std::vector{job.output});
  FrameRange range = job.range;
  if (container.still && !numbered) range.frames = 1;

  const Chain compared = job.view == View::kResult ? Chain() : shaped_like(job.pinned.value_or(Chain()), job.chain);
  const int lead_in_frames = range.start > 0 ? std::max(frames_needed(job.chain), frames_needed(compared)) : 0;
  RangeReader reader(job.input, job.source, range, lead_in_frames);
  const Backends backends = start_backends(job.backend);
  ChainRunner runner(job.chain, backends);
  ChainRunner baseline(compared, backends);
  ViewComposer composer(job.view, job.wipe, job.pinned ? Baseline::kOtherChain : Baseline::kOriginal);
  const bool live = reader.info().live();
  SinkGroup sinks;
  sinks.add(
      std::make_unique<Writer>(WriterOptions{.output = job.output,
                                             .numbered = numbered,
                                             .existing = job.existing,
                                             .encoding = job.encoding,
                                             .frame_rate = reader.info().frame_rate,
                                             .recording = live,
                                             .side_streams = container.still ? nullptr : reader.keep_side_streams(),
                                             .trimmed = range.start > 0,
                                             .end = latest_cut(range, reader.info()),
                                             .warn = job.source.warn}),
      WhenFull::kWait);

  // A recording is closed properly whatever ended its input.
  std::exception_ptr input_failure;
  const auto next = [&]() -> std::optional<Frame> {
    try {
      return reader.next();
    } catch (const Error&) {
      if (!live || reader.progress().frames == 0) throw;
      input_failure = std::current_exception();
      return std::nullopt;
    }
  };
  Pacer pacer(reader.info());
  while (const std::optional<Frame> frame = next()) {
    if (const std::vector<Frame> lead_in = reader.take_lead_in(); !lead_in.empty()) {
      runner.restart(lead_in);
      baseline.restart(lead_in);
    }
    const RunOptions options = pacer.options_for(*frame, job.pinned ? 2 : 1);
    const Frame result = runner.run(*frame, options);
    sinks.write(composer.compose(baseline.run(*frame, options), result));
    if (reader.progress().frames == 1) {
      pass_on_warnings(runner, job.source.warn);
      explain_chain(job.chain, runner, job.explain);
      if (!container.still) warn_of_late_start(job, reader.info(), *frame);
    }
    job.progress(reader.progress());
  }
  job.progress({.frames = reader.progress().frames, .fraction = 1, .finishing = true});
  sinks.finish({.cut = reader.cut(), .stop = live ? std::stop_token() : job.source.stop});
  if (input_failure) std::rethrow_exception(input_failure);
  return reader.progress().frames;
}

}  // namespace whet
