#include "pipeline/batch/estimate.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "core/error.h"
#include "media/input/file_source.h"
#include "pipeline/open_source.h"
#include "pipeline/size_limit.h"

namespace whet {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t kSampleFrames = 25;
constexpr double kFramesBetweenKeys = 250;
// Where the samples are taken: in a clip, and in a list of files.
constexpr std::array kPlaces{1.0 / 2, 1.0 / 6, 5.0 / 6};

class ScratchFolder {
 public:
  ScratchFolder() : path_((fs::temp_directory_path() / "whet-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr) throw_write_error(path_, errno);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

struct Trial {
  ExportEstimate cost;
  double frames = 0;
};

// A failure speaks of `name`, since nobody has heard of the sample's.
std::int64_t export_sample(const ExportJob& job, const std::string& name) {
  try {
    return run_export(job);
  } catch (const Error& error) {
    const std::string_view text = error.what();
    if (!text.starts_with(job.output)) throw;
    throw Error(error.remedy(), "{}{}", name, text.substr(job.output.size()));
  }
}

Trial try_export(ExportJob job, const FrameRange& range) {
  const ScratchFolder scratch;
  const fs::path real_output(job.output);
  job.output = scratch.path() + "/sample" + real_output.extension().string();
  job.range = range;
  job.explain = {};
  const auto began = std::chrono::steady_clock::now();
  const std::int64_t frames = export_sample(job, real_output.filename().string());
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
  return {.cost = {.bytes = static_cast<double>(fs::file_size(job.output)), .seconds = taken.count()},
          .frames = static_cast<double>(frames)};
}

struct Sample {
  ExportEstimate whole;  // of the whole job
  bool exact = false;
};

Sample sample_job(ExportJob job, double place) {
  SourceInfo input = open_source(job.input, job.source)->info();
  const bool one_frame = container_for(job.output).still || input.kind == SourceKind::kStill;
  if (!one_frame && !input.duration && !job.range.end) {
    // A browser's recording or a bare stream has to be read through.
    if (!is_a_file(job.input)) throw Error("{} does not state its length", input.name);
    input.duration = scan_duration(job.input, job.source.stop);
  }
  const double rate = input.frame_rate.value();
  const double end = std::min(job.range.end.value_or(HUGE_VAL), input.duration.value_or(HUGE_VAL));
  const double frames = std::min((end - job.range.start) * rate, static_cast<double>(job.range.frames.value_or(1e15)));
  if (one_frame || frames <= 2 * kSampleFrames) return {.whole = try_export(job, job.range).cost, .exact = true};

  const std::optional<std::int64_t> most_bytes = std::exchange(job.delivery.most_bytes, std::nullopt);
  if (most_bytes && input.has_sound) require_room_for_audio(input.name, *most_bytes, frames / rate);
  // One frame alone tells what starting costs, and what a key frame weighs.
  const double start = job.range.start + place * (frames - kSampleFrames) / rate;
  const ExportEstimate first = try_export(job, {.start = start, .frames = 1}).cost;
  const Trial run = try_export(job, {.start = start, .frames = kSampleFrames});
  const auto each_further = [&](double of_run, double of_first) {
    // The floor is for a first frame that was slow by chance.
    return std::max((of_run - of_first) / std::max(run.frames - 1, 1.0), of_run / run.frames / 100);
  };
  const double keys = std::ceil(frames / kFramesBetweenKeys);
  const double bytes = keys * first.bytes + (frames - keys) * each_further(run.cost.bytes, first.bytes);
  const double seconds = first.seconds + (frames - 1) * each_further(run.cost.seconds, first.seconds);
  return {.whole = {.bytes = most_bytes ? std::min(bytes, static_cast<double>(*most_bytes)) : bytes,
                    .seconds = std::max(seconds, run.cost.seconds)}};
}

// Stills, or clips: a byte of one says nothing of a byte of the other.
class Kind {
 public:
  void add(const BatchFile& file) {
    files_.push_back(&file);
    all_bytes_ += weight_of(file);
  }

  void sample(const BatchSettings& settings, double place, const std::stop_token& stop) {
    if (files_.empty() || exact_) return;
    const BatchFile& file = *files_[static_cast<std::size_t>(place * static_cast<double>(files_.size()))];
    const Sample sample = sample_job(job_for(settings, file, stop), place);
    exact_ = sample.exact && files_.size() == 1;
    sum_.bytes += sample.whole.bytes;
    sum_.seconds += sample.whole.seconds;
    sampled_bytes_ += weight_of(file);
  }

  bool known() const { return files_.empty() || sampled_bytes_ > 0; }
  ExportEstimate whole(const Delivery& delivery) const {
    const double scale = files_.empty() ? 0 : all_bytes_ / sampled_bytes_;
    const double most =
        static_cast<double>(files_.size()) * static_cast<double>(delivery.most_bytes.value_or(INT64_MAX));
    return {.bytes = std::min(sum_.bytes * scale, most), .seconds = sum_.seconds * scale};
  }

 private:
  static double weight_of(const BatchFile& file) { return static_cast<double>(file.bytes) + 1; }

  std::vector<const BatchFile*> files_;
  double all_bytes_ = 0;
  double sampled_bytes_ = 0;
  ExportEstimate sum_;
  bool exact_ = false;
};

}  // namespace

void estimate_exports(const BatchSettings& settings, std::span<const BatchFile> files, const std::stop_token& stop,
                      const std::function<void(const ExportEstimate&)>& report) {
  Kind clips;
  Kind stills;
  for (const BatchFile& file : files) {
    const bool skipped = file.found_output && settings.job.existing == Existing::kKeep;
    if (file.problem.empty() && !skipped) (file.still ? stills : clips).add(file);
  }
  std::exception_ptr failure;
  for (const double place : kPlaces) {
    for (Kind* kind : {&clips, &stills}) {
      if (stop.stop_requested()) throw Cancelled();
      try {
        kind->sample(settings, place, stop);
      } catch (const Cancelled&) {
        throw;
      } catch (const Error&) {
        failure = std::current_exception();
      }
    }
    if (!clips.known() || !stills.known()) continue;
    const ExportEstimate of_clips = clips.whole(settings.job.delivery);
    const ExportEstimate of_stills = stills.whole(settings.job.delivery);
    report({.bytes = of_clips.bytes + of_stills.bytes, .seconds = of_clips.seconds + of_stills.seconds});
  }
  if (!clips.known() || !stills.known()) std::rethrow_exception(failure);
}

}  // namespace whet
