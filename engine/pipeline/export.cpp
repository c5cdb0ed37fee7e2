#include "pipeline/export.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <filesystem>
#include <memory>
#include <utility>

#include "core/input_guard.h"
#include "core/text.h"
#include "core/timecode.h"
#include "devices/audio/microphone.h"
#include "media/input/file_source.h"
#include "media/stills/numbered_name.h"
#include "media/writer.h"
#include "pipeline/file_date.h"
#include "pipeline/input_watch.h"
#include "pipeline/job_renderer.h"
#include "pipeline/open_source.h"
#include "pipeline/range_reader.h"
#include "pipeline/shown_part.h"
#include "pipeline/sink_group.h"
#include "pipeline/size_limit.h"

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

// Nothing for an input of unknown length.
std::optional<double> seconds_covered(const FrameRange& range, std::optional<double> duration, Rational rate) {
  if (!duration) return std::nullopt;
  double seconds = std::min(range.end.value_or(*duration), *duration) - range.start;
  if (range.frames) seconds = std::min(seconds, static_cast<double>(*range.frames) / rate.value());
  return seconds > 0 ? std::optional(seconds) : std::nullopt;
}

// Throws Error for a limit that cannot be met.
SizeBudget budget_for(const ExportJob& job, const Container& container, const SourceInfo& input) {
  SizeBudget budget{.most_bytes = job.delivery.most_bytes};
  if (budget.most_bytes && input.live()) {
    throw UsageError(Remedy::kMaxSize, "{} is live, so its size cannot be planned; record it, and then fit that file",
                     input.name);
  }
  if (container.still || input.kind != SourceKind::kClip) return budget;
  const bool follows_input = job.encoding.for_sending && is_a_file(job.input);
  const std::optional<double> duration =
      !input.duration && follows_input ? scan_duration(job.input, job.source.stop) : input.duration;
  const std::optional<double> seconds = seconds_covered(job.range, duration, input.frame_rate);
  if (!seconds) return budget;
  if (budget.most_bytes && input.has_sound) require_room_for_audio(job.output, *budget.most_bytes, *seconds);
  budget.seconds = *seconds;
  if (follows_input) budget.input_bit_rate = static_cast<double>(std::filesystem::file_size(job.input)) * 8 / *duration;
  return budget;
}

bool may_reshape(const ExportJob& job) {
  return !shaped_like({}, job.chain).empty() || job.view == View::kSideBySide || !fitting_chain(job).empty();
}

// Whoever turns a video into a still wants one frame, but an animation passes for a picture.
void warn_of_later_frames(const ExportJob& job, const SourceInfo& input) {
  const bool passes_for_a_picture = is_named_like_still(job.input) || lower_case(job.input).ends_with(".gif");
  if (input.kind != SourceKind::kClip || !passes_for_a_picture || !is_a_file(job.input)) return;
  if (job.range.start > 0 || job.range.frames == 1) return;
  RangeReader frames(job.input, {.stop = job.source.stop}, {.frames = 2});
  if (!frames.next() || !frames.next()) return;
  job.source.warn(
      fmt::format("{} is animated, and only its first frame is exported; a video keeps the rest", input.name));
}

// One reading of a job's input into its output.
struct Pass {
  bool numbered = false;
  std::optional<SizeBudget> budget;  // in place of the job's own
  std::function<void(FinishedFile)> deliver;
};

std::int64_t run_pass(const ExportJob& job, const Pass& pass) {
  const Container& container = container_for(job.output);
  FrameRange range = job.range;
  const bool is_one_still = container.still && !pass.numbered;
  if (is_one_still) range.frames = 1;

  // It listens before the input opens, since a stream's first frames are seconds old.
  const std::unique_ptr<Microphone> microphone = open_microphone(job, container);
  std::shared_ptr<AudioSource> heard = microphone ? microphone->listen() : nullptr;
  RangeReader reader(job.input, job.source, range, JobRenderer::lead_in_frames(job));
  auto renderer = std::make_unique<JobRenderer>(job, Pacer(reader.info()));
  job.opened(reader.info());
  if (is_one_still) warn_of_later_frames(job, reader.info());
  const bool live = reader.info().live();
  if (microphone && !live) {
    throw UsageError(Remedy::kMicrophone, "{} is not a camera or a live stream, so no microphone can go with it",
                     reader.info().name);
  }
  const SizeBudget budget = pass.budget ? *pass.budget : budget_for(job, container, reader.info());
  std::optional<ShownPart> shown_part;
  SinkGroup sinks;
  const std::shared_ptr<SinkQueue> output = sinks.add(
      std::make_unique<Writer>(WriterOptions{.output = job.output,
                                             .numbered = pass.numbered,
                                             .existing = job.existing,
                                             .encoding = job.encoding,
                                             .frame_rate = reader.info().frame_rate,
                                             .recording = live,
                                             .side_streams = container.still ? nullptr : reader.keep_side_streams(),
                                             .microphone = std::move(heard),
                                             .trimmed = range.start > 0,
                                             .end = latest_cut(range, reader.info()),
                                             .keeps_location = job.delivery.keeps_location,
                                             .input_file = is_a_file(job.input) ? job.input : "",
                                             .reshaped = may_reshape(job),
                                             .shown_part = [&] { return shown_part; },
                                             .sdr = job.delivery.sdr,
                                             .budget = budget,
                                             .deliver = pass.deliver,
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
  while (std::optional<Frame> frame = next()) {
    PendingFrame started = renderer->start(*frame, reader.take_lead_in());
    if (container.still && reader.progress().frames == 1) shown_part = part_shown_by(job, format_of(*frame));
    if (is_one_still) {
      // A large photograph's encoder needs the memory that the filters and their input had.
      const Frame result = std::move(started).get();
      renderer.reset();
      frame.reset();
      sinks.write(result);
      job.progress(reader.progress());
      continue;
    }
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

// The first file has had all that the job does to its pictures, and has given all its warnings.
FinishedFile encode_again(const ExportJob& job, const std::string& first_file, const SizeBudget& budget, int count) {
  ExportJob again{.input = first_file,
                  .source = {.deinterlace = Deinterlace::kOff, .stop = job.source.stop},
                  .backend = Backend::kCpu,
                  .output = job.output,
                  .existing = job.existing,
                  .encoding = job.encoding};
  again.progress = [&](Progress progress) {
    progress.refit = count;
    job.progress(progress);
  };
  FinishedFile result;
  run_pass(again, {.budget = budget, .deliver = [&](FinishedFile finished) { result = std::move(finished); }});
  return result;
}

std::int64_t run_passes(const ExportJob& job, bool numbered, const std::function<void(const FinishedFile&)>& publish) {
  const std::optional<std::int64_t>& most_bytes = job.delivery.most_bytes;
  if (!most_bytes || container_for(job.output).still) return run_pass(job, {.numbered = numbered, .deliver = publish});
  FinishedFile first;
  const std::int64_t frames = run_pass(job, {.deliver = [&](FinishedFile finished) { first = std::move(finished); }});
  const std::string first_file = first.file->working_path().string();
  int count = 0;
  const Reencode reencode = [&](const SizeBudget& budget) { return encode_again(job, first_file, budget, ++count); };
  publish(fit_to_size(std::move(first), job.output, *most_bytes, reencode, job.source.warn));
  return frames;
}

}  // namespace

std::int64_t run_export(const ExportJob& job) {
  const Container& container = container_for(job.output);
  choose_codec(container, job.encoding, 8);
  if (job.delivery.most_bytes && container.extension == "y4m") {
    throw UsageError(Remedy::kMaxSize, "Y4M is not compressed, so it cannot be fitted to a size; write an .mp4");
  }
  const bool numbered = writes_numbered_stills(job, container);
  const std::vector<std::string> inputs = job.source.sequence ? files_named(job.input) : std::vector{job.input};
  refuse_to_replace_inputs(inputs, numbered ? files_named(job.output) : std::vector{job.output});

  std::optional<FileDate> date;
  if (job.delivery.keeps_date) {
    const auto file = std::ranges::find_if(inputs, is_a_file);
    date.emplace(file != inputs.end() ? *file : job.input, job.source.warn);
  }

  const InputWatch watch(inputs);
  std::atomic<bool> seemed_damaged = false;
  ExportJob watched = job;
  watched.source.warn = [&](const Message& warning) {
    if (warning.remedy == Remedy::kWholeCopy) seemed_damaged = true;
    job.source.warn(warning);
  };
  watched.progress = [&](const Progress& progress) {
    if (inputs.size() == 1) watch.check();
    job.progress(progress);
  };
  const auto publish = [&](const FinishedFile& finished) {
    if (!numbered) watch.check_at_the_end(seemed_damaged, job.source.stop);
    if (date) date->give_to(*finished.file);
    finished.file->commit();
  };
  const std::int64_t frames = run_passes(watched, numbered, publish);
  if (numbered || job.output == "-") watch.check_at_the_end(seemed_damaged, job.source.stop);
  return frames;
}

}  // namespace whet
