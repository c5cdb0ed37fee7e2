#include "pipeline/job_renderer.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "backends/start.h"
#include "filters/format_after.h"
#include "media/fields.h"
#include "pipeline/explain.h"

namespace whet {
namespace {

Chain compared_chain(const ExportJob& job) {
  return job.view == View::kResult ? Chain() : shaped_like(job.pinned.value_or(Chain()), job.chain);
}

PaneNames names_of(const ExportJob& job) {
  PaneNames names = job.names;
  if (names.result.empty()) names.result = format_chain(job.chain);
  if (!job.pinned) return {.result = names.result};
  if (names.baseline.empty()) names.baseline = format_chain(*job.pinned);
  return names;
}

void warn_of_mixed_fields(const ExportJob& job, const Frame& first) {
  if (!has_fields(first)) return;
  FrameFormat format = format_of(first);
  for (const Chain& part : {job.chain, fitting_chain(job)}) {
    for (const Stage& stage : part) {
      const int height = std::exchange(format, format_after({stage}, format)).height;
      if (stage.filter->name == "crop" || format.height == height) continue;
      job.source.warn(
          {"resizing mixes the two fields of interlaced video for good; deinterlace it", Remedy::kDeinterlace});
      return;
    }
  }
}

}  // namespace

int JobRenderer::lead_in_frames(const ExportJob& job) {
  return job.range.start > 0 ? std::max(frames_needed(job.chain), frames_needed(compared_chain(job))) : 0;
}

JobRenderer::JobRenderer(const ExportJob& job, Pacer pacer)
    : job_(job),
      pacer_(std::move(pacer)),
      backends_(start_backends(job.backend)),
      runner_(job.chain, backends_),
      baseline_(compared_chain(job), backends_),
      composer_(job.view, job.wipe, names_of(job)),
      finisher_(job) {}

PendingFrame JobRenderer::start(const Frame& input, std::span<const Frame> lead_in) {
  if (!lead_in.empty()) {
    std::vector<Frame> earlier(lead_in.begin(), lead_in.end());
    for (Frame& frame : earlier) frame = finisher_.for_chain(frame);
    runner_.restart(earlier);
    baseline_.restart(earlier);
  }
  const Frame frame = finisher_.for_chain(input);
  const RunOptions options = pacer_.options_for(frame, job_.pinned ? 2 : 1);
  const Frame baseline = baseline_.run(frame, options);
  PendingFrame pending = runner_.start(frame, options);
  if (!std::exchange(explained_, true)) {
    pass_on_warnings(runner_, job_.source.warn);
    warn_of_mixed_fields(job_, frame);
    explain_chain(job_.chain, runner_, job_.explain);
  }
  return std::move(pending).then([this, frame, baseline, still = options.still](const Frame& result) {
    return captured_like(frame, finisher_.finish(composer_.compose(baseline, result), still));
  });
}

}  // namespace whet
