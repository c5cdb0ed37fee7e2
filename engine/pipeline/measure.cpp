#include "pipeline/measure.h"

#include <algorithm>
#include <deque>

#include "backends/start.h"
#include "core/error.h"
#include "core/luma.h"
#include "metrics/fidelity.h"
#include "metrics/tracker.h"
#include "pipeline/explain.h"
#include "pipeline/range_reader.h"
#include "pipeline/run_options.h"

namespace whet {
namespace {

class RegionFinder {
 public:
  explicit RegionFinder(const MeasureJob& job) : job_(job) {
    if (job.track && !job.region) throw UsageError(Remedy::kRegionToTrack, "tracking needs a region to follow");
  }

  Rect find(const Plane& luma) {
    const Rect region = job_.region.value_or(Rect{0, 0, luma.width(), luma.height()});
    if (!luma.contains(region)) {
      throw UsageError(Remedy::kRegion, "the region {},{},{},{} reaches outside the {}x{} picture", region.x, region.y,
                       region.width, region.height, luma.width(), luma.height());
    }
    if (!job_.track) return region;
    if (!tracker_) tracker_.emplace(luma, region);
    return tracker_->find(luma);
  }

 private:
  const MeasureJob& job_;
  std::optional<Tracker> tracker_;
};

class Reference {
 public:
  explicit Reference(const MeasureJob& job)
      : warn_(job.source.warn),
        reader_(*job.reference,
                {.deinterlace = job.source.deinterlace,
                 .sequence = job.source.sequence,
                 .sequence_rate = job.source.sequence_rate,
                 .timeout = job.source.timeout,
                 .verify_tls = job.source.verify_tls,
                 .warn = warn_,
                 .stop = job.source.stop},
                {.start = job.range.start}) {}

  const std::string& name() const { return reader_.info().name; }

  // The clean frame that goes with `frame`.
  Frame next_for(const Frame& frame) {
    std::optional<Frame> clean = reader_.next();
    if (!clean) {
      throw Error(Remedy::kFewerFrames, "{}: the reference ends before the input; measure only the first {} frames",
                  name(), reader_.progress().frames);
    }
    if (reader_.progress().frames == 1 && clean->full_range() != frame.full_range()) {
      warn_(fmt::format("{} and the input differ in range (full and limited), which lowers PSNR and SSIM", name()));
    }
    return std::move(*clean);
  }

 private:
  Notify warn_;
  RangeReader reader_;
};

bool same_size(const Plane& a, const Plane& b) { return a.width() == b.width() && a.height() == b.height(); }

// The region and the reference, as they are for all the chains that crop and scale in one way.
class Shape {
 public:
  Shape(const MeasureJob& job, const Chain& reshaping)
      : job_(job), reshaping_(reshaping), finder_(job), input_runner_(reshaping), clean_runner_(reshaping) {}

  const Chain& reshaping() const { return reshaping_; }
  const Rect& region() const { return region_; }
  const Plane& clean() const { return clean_; }

  void follow(const Frame& input, const RunOptions& options) {
    // A region that stays put needs only the size, which never changes.
    if (!job_.track && !luma_.empty()) return;
    luma_ = input_runner_.run_for_luma(input, options);
    region_ = finder_.find(luma_);
  }

  // A reference may have the input's size, or already have the result's.
  void take_reference(const std::string& name, const Frame& clean, const Frame& input, const RunOptions& options) {
    if (same_size(clean.planes[0], input.planes[0])) {
      Frame alike = clean;
      alike.pixel_aspect = input.pixel_aspect;
      clean_ = clean_runner_.run_for_luma(alike, options);
    } else if (same_size(clean.planes[0], luma_)) {
      clean_ = luma_of(clean);
    } else {
      throw Error("{}: the reference is {}x{} and the input {}x{}; they must be the same size{}", name, clean.width(),
                  clean.height(), input.width(), input.height(),
                  reshaping_.empty() ? "" : fmt::format(", or the result's {}x{}", luma_.width(), luma_.height()));
    }
  }

 private:
  const MeasureJob& job_;
  Chain reshaping_;
  RegionFinder finder_;
  ChainRunner input_runner_;
  ChainRunner clean_runner_;
  Plane luma_;
  Rect region_;
  Plane clean_;
};

// Gives the seconds that it took.
double run_chain(ChainRunner& runner, const Frame& frame, RunOptions options, bool keeps_picture,
                 MeasuredResult& result) {
  // The luma of RGB is measured before any channel is clamped, so it cannot be taken from the picture.
  const bool at_once = keeps_picture && frame.channels != Channels::kRgb;
  if (at_once) result.picture = runner.run(frame, options);
  result.luma = (at_once ? result.picture.planes[0] : runner.run_for_luma(frame, options)).crop(result.region);
  double seconds = 0;
  for (const StageReport& stage : runner.reports()) seconds += stage.milliseconds / 1000;
  options.step = Step::kSame;
  if (keeps_picture && !at_once) result.picture = runner.run(frame, options);
  return seconds;
}

}  // namespace

void measure_frames(const MeasureJob& job, const std::function<void(const FrameMeasurement&)>& deliver) {
  std::deque<Shape> shapes;
  std::vector<const Shape*> shape_of_chain;
  int lead_in_frames = 0;
  for (const Chain& chain : job.chains) {
    const Chain reshaping = shaped_like({}, chain);
    const auto known = std::ranges::find(shapes, reshaping, &Shape::reshaping);
    shape_of_chain.push_back(known != shapes.end() ? &*known : &shapes.emplace_back(job, reshaping));
    if (job.range.start > 0) lead_in_frames = std::max(lead_in_frames, frames_needed(chain));
  }
  RangeReader reader(job.input, job.source, job.range, lead_in_frames);
  job.opened(reader.info());
  std::optional<Reference> reference;
  if (job.reference) reference.emplace(job);
  const Backends backends = start_backends(job.backend);
  std::deque<ChainRunner> runners;
  for (const Chain& chain : job.chains) runners.emplace_back(chain, backends);
  Pacer pacer(reader.info());
  SharpnessMeter sharpness;
  ReadingsMeter readings;
  FidelityMeter fidelity;
  FrameMeasurement result{.chains = std::vector<MeasuredResult>(runners.size())};

  for (; const std::optional<Frame> frame = reader.next(); ++result.number) {
    const std::vector<Frame> lead_in = reader.take_lead_in();
    const RunOptions options = pacer.options_for(*frame, 1);
    const Frame clean = reference ? reference->next_for(*frame) : Frame();
    for (Shape& shape : shapes) {
      shape.follow(*frame, options);
      if (reference) shape.take_reference(reference->name(), clean, *frame, options);
    }
    result.time = frame->seconds();
    result.full_range = frame->full_range();
    for (std::size_t i = 0; i < runners.size(); ++i) {
      const Shape& shape = *shape_of_chain[i];
      if (!lead_in.empty()) runners[i].restart(lead_in);
      MeasuredResult& measured = result.chains[i];
      measured.region = shape.region();
      measured.seconds = run_chain(runners[i], *frame, options, job.keeps_pictures, measured);
      measured.sharpness = sharpness.measure(measured.luma);
      measured.readings = readings.measure(measured.luma);
      if (reference) {
        const Fidelity likeness = fidelity.measure(measured.luma, shape.clean().crop(shape.region()));
        measured.psnr = likeness.psnr;
        measured.ssim = likeness.ssim;
      }
      if (result.number == 0 && !job.chains[i].empty()) {
        pass_on_warnings(runners[i], job.source.warn);
        explain_chain(job.chains[i], runners[i], job.explain);
      }
    }
    deliver(result);
    job.progress(reader.progress());
  }
}

}  // namespace whet
