#include "pipeline/compare.h"

#include <algorithm>

#include "draw/sheet.h"
#include "media/writer.h"
#include "metrics/verdicts.h"
#include "pipeline/metric_plot.h"

namespace whet {
namespace {

// Adds `weight` times one to the other.
void accumulate(Measurement& sum, const Measurement& one, double weight) {
  sum.sharpness.entropy1 += weight * one.sharpness.entropy1;
  sum.sharpness.entropy2adj += weight * one.sharpness.entropy2adj;
  sum.sharpness.gradient += weight * one.sharpness.gradient;
  sum.readings.edge_width += weight * one.readings.edge_width;
  sum.readings.noise += weight * one.readings.noise;
  sum.readings.halo += weight * one.readings.halo;
  sum.psnr += weight * one.psnr;
  sum.ssim += weight * one.ssim;
  sum.seconds += weight * one.seconds;
}

struct Entrant {
  std::string name;
  std::size_t original = 0;  // the entrant that it is compared with, which may be itself
  Measurement sum;
  int frames_with_edges = 0;
  std::vector<Evidence> evidence;  // of every frame

  Measurement mean() const {
    Measurement mean;
    accumulate(mean, sum, 1 / static_cast<double>(evidence.size()));
    // A blank frame's width of 0 would pass for a very sharp one.
    mean.readings.edge_width = sum.readings.edge_width / std::max(frames_with_edges, 1);
    mean.readings.halo = sum.readings.halo / std::max(frames_with_edges, 1);
    return mean;
  }
};

// Fills `chains`, one for each entrant.
std::vector<Entrant> line_up(const std::vector<Preset>& rivals, std::vector<Chain>& chains) {
  std::vector<Entrant> entrants;
  const auto place_of_original = [&](const Preset& rival) -> std::size_t {
    return std::ranges::find(chains, shaped_like({}, rival.chain)) - chains.begin();
  };
  for (const Preset& rival : rivals) {
    if (place_of_original(rival) < chains.size()) continue;
    const Chain& reshaping = chains.emplace_back(shaped_like({}, rival.chain));
    entrants.push_back({.name = reshaping.empty() ? "original" : fmt::format("original ({})", format_chain(reshaping)),
                        .original = entrants.size()});
  }
  for (const Preset& rival : rivals) {
    entrants.push_back({.name = rival.name, .original = place_of_original(rival)});
    chains.push_back(rival.chain);
  }
  return entrants;
}

class SheetFile {
 public:
  SheetFile(const CompareJob& job, const SourceInfo& input, const std::vector<std::string>& names)
      : still_(container_for(*job.sheet).still),
        writer_({.output = *job.sheet,
                 .existing = job.existing,
                 .frame_rate = input.frame_rate,
                 .warn = job.measuring.source.warn}) {
    for (const std::string& name : names) panes_.push_back({.name = name});
  }

  void add(const FrameMeasurement& frame) {
    for (std::size_t i = 0; i < panes_.size(); ++i) {
      panes_[i].picture = frame.chains[i].picture;
      panes_[i].projection = exact_projection(panes_[i].picture, frame.chains[i].region);
    }
    if (!still_) writer_.write(composer_.compose(panes_, false));
    // A sheet that is too large is refused now, and not after the last frame.
    if (still_ && frame.number == 0) SheetComposer().lay_out(panes_, true);
  }

  // Only a still can show the verdicts, since they are known last.
  void finish(const std::vector<Comparison>& comparisons) {
    if (still_) {
      for (std::size_t i = 0; i < panes_.size(); ++i) {
        panes_[i].notes = {comparisons[i].verdict, figures_of(comparisons[i].mean.readings)};
      }
      writer_.write(composer_.compose(panes_, true));
    }
    writer_.finish({});
  }

 private:
  bool still_;
  Writer writer_;
  SheetComposer composer_;
  std::vector<SheetPane> panes_;
};

void take_in(const FrameMeasurement& frame, ChangeMeter& meter, std::vector<Entrant>& entrants) {
  for (std::size_t i = 0; i < entrants.size(); ++i) {
    Entrant& entrant = entrants[i];
    const MeasuredResult& before = frame.chains[entrant.original];
    const MeasuredResult& after = frame.chains[i];
    accumulate(entrant.sum, after, 1);
    entrant.frames_with_edges += after.readings.edge_width > 0 ? 1 : 0;
    entrant.evidence.push_back(entrant.original == i ? Evidence()
                                                     : gather_evidence(before.luma, before.readings, after.luma,
                                                                       after.readings, frame.full_range, meter));
  }
}

std::vector<Comparison> conclude(const std::vector<Entrant>& entrants) {
  std::vector<Comparison> comparisons;
  for (const Entrant& entrant : entrants) {
    const Entrant& original = entrants[entrant.original];
    Comparison comparison{
        .name = entrant.name, .is_original = &original == &entrant, .mean = entrant.mean(), .change = entrant.mean()};
    accumulate(comparison.change, original.mean(), -1);
    if (!comparison.is_original) comparison.verdict = judge(typical_of(entrant.evidence)).words();
    comparisons.push_back(std::move(comparison));
  }
  return comparisons;
}

}  // namespace

std::vector<Comparison> compare_chains(const CompareJob& job) {
  MeasureJob measuring = job.measuring;
  measuring.chains.clear();
  measuring.keeps_pictures = job.sheet.has_value();
  std::vector<Entrant> entrants = line_up(job.rivals, measuring.chains);
  std::vector<std::string> names;
  names.reserve(entrants.size());
  for (const Entrant& entrant : entrants) {
    names.push_back(entrant.original == names.size() ? entrant.name : entrant.name + job.name_ending);
  }

  if (job.sheet) {
    if (*job.sheet == "-") throw UsageError("a sheet needs a file, since the rows go to standard output");
    container_for(*job.sheet);
    refuse_to_replace_measured(measuring, *job.sheet);
  }
  std::optional<PlotFile> plot_file;
  if (job.plot) plot_file.emplace(*job.plot, job.existing, measuring);
  std::optional<SheetFile> sheet;
  std::optional<MetricPlot> plot;
  measuring.opened = [&](const SourceInfo& input) {
    if (job.sheet) sheet.emplace(job, input, names);
    if (!job.plot) return;
    plot.emplace(MetricPlot::Options{.title = plot_title(input, measuring.region),
                                     .names = names,
                                     .starts_with_baseline = true,
                                     .has_reference = measuring.reference.has_value()});
  };
  ChangeMeter meter;
  measure_frames(measuring, [&](const FrameMeasurement& frame) {
    take_in(frame, meter, entrants);
    if (sheet) sheet->add(frame);
    for (std::size_t i = 0; plot && i < entrants.size(); ++i) plot->add(i, frame.time, frame.chains[i]);
  });

  std::vector<Comparison> comparisons = conclude(entrants);
  if (sheet) sheet->finish(comparisons);
  if (plot) plot_file->write(*plot);
  return comparisons;
}

}  // namespace whet
