#include "pipeline/export.h"

#include <cmath>
#include <memory>
#include <utility>

#include "core/input_guard.h"
#include "core/timecode.h"
#include "devices/audio/microphone.h"
#include "media/stills/numbered_name.h"
#include "media/writer.h"
#include "pipeline/job_renderer.h"
#include "pipeline/range_reader.h"
#include "pipeline/sink_group.h"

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

std::unique_ptr<Microphone> open_microphone(const ExportJob& job, const Container& container) {
  if (job.microphone.empty()) return nullptr;
  if (container.still || container.extension == "y4m") {
    throw UsageError(Remedy::kMicrophone, ".{} cannot hold audio", container.extension);
  }
  return std::make_unique<Microphone>(job.microphone, job.source.warn);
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

  // It listens before the input opens, since a stream's first frames are seconds old.
  const std::unique_ptr<Microphone> microphone = open_microphone(job, container);
  std::shared_ptr<AudioSource> heard = microphone ? microphone->listen() : nullptr;
  RangeReader reader(job.input, job.source, range, JobRenderer::lead_in_frames(job));
  JobRenderer renderer(job, Pacer(reader.info()));
  job.opened(reader.info());
  const bool live = reader.info().live();
  if (microphone && !live) {
    throw UsageError(Remedy::kMicrophone, "{} is not a camera or a live stream, so no microphone can go with it",
                     reader.info().name);
  }
  SinkGroup sinks;
  const std::shared_ptr<SinkQueue> output = sinks.add(
      std::make_unique<Writer>(WriterOptions{.output = job.output,
                                             .numbered = numbered,
                                             .existing = job.existing,
                                             .encoding = job.encoding,
                                             .frame_rate = reader.info().frame_rate,
                                             .recording = live,
                                             .side_streams = container.still ? nullptr : reader.keep_side_streams(),
                                             .microphone = std::move(heard),
                                             .trimmed = range.start > 0,
                                             .end = latest_cut(range, reader.info()),
                                             .warn = job.source.warn}),
      live ? WhenFull::kWaitLive : WhenFull::kWait);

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
  // A frame that is on a GPU is collected after the next has been sent, so that neither side waits for the other.
  std::optional<PendingFrame> on_its_way;
  const auto collect = [&] {
    if (auto earlier = std::exchange(on_its_way, std::nullopt)) sinks.write(std::move(*earlier).get());
  };
  while (const std::optional<Frame> frame = next()) {
    PendingFrame started = renderer.start(*frame, reader.take_lead_in());
    const bool write_now = live || started.ready();
    collect();
    on_its_way = std::move(started);
    if (write_now) collect();
    if (reader.progress().frames == 1 && !container.still) warn_of_late_start(job, reader.info(), *frame);
    job.progress(reader.progress());
  }
  collect();
  job.progress({.frames = reader.progress().frames, .fraction = 1, .finishing = true});
  sinks.finish({.cut = reader.cut(), .stop = live ? std::stop_token() : job.source.stop});
  if (const SinkReport& report = output->wait(); report.frames_dropped > 0) {
    job.source.warn(describe_lost_frames(report.frames_dropped, report.frames_written));
  }
  if (input_failure) std::rethrow_exception(input_failure);
  return reader.progress().frames;
}

}  // namespace whet
