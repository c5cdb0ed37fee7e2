#include "restore/restorer.h"

#include <algorithm>
#include <chrono>

#include "core/parallel.h"
#include "restore/renderer.h"

namespace whet::restore {

Frame Restorer::restore(const Frame& frame, const Model& model, const Controls& controls,
                        const std::function<void(const Analysis&)>& hand_over) {
  const Analysis analysis = analyse(frame, model, controls);
  const auto began = std::chrono::steady_clock::now();
  if (hand_over) hand_over(analysis);
  Frame out = hand_over ? Frame() : finish(analysis);
  network_seconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  return out;
}

Analysis Restorer::analyse(const Frame& frame, const Model& model, const Controls& controls) {
  survey_.run(frames_, model.survey_tiles, frame.alpha);
  steering_.run(model.steering, frames_, survey_, controls.assumed);
  Analysis analysis{.frame = frame, .frames = frames_, .steering = steering_, .share = std::min(controls.gain, 1.0)};
  if (controls.gain == 0) return analysis;

  if (controls.assumed.blur != 0.0F || controls.assumed.noise != 0.0F) analysis.model = &model;
  // Overdoing the network's change would bring the noise back, turned over. So further gain goes into definition.
  const double further = std::max(controls.gain - 1, 0.0) + steering_.excess().blur;
  const double coring = steering_.excess().noise;
  if (controls.definition > 0 || further > 0 || coring > 0) {
    analysis.definition = Definition::strength_of(controls.definition, further, coring);
  }
  analysis.fine_noise = fine_chroma_noise(frame);
  return analysis;
}

Frame Restorer::finish(const Analysis& analysis) {
  const Frame& frame = analysis.frame;
  if (analysis.share == 0) return frame;
  Frame out = frame;
  for (int plane = 0; plane < frame.plane_count(); ++plane)
    out.planes.at(plane) = Plane(frame.planes.at(plane).format());

  const bool defined = analysis.definition.has_value();
  constexpr int kOverlap = 16;  // about how far the network sees, in rows of chroma
  const RowBands bands((frame.height() + 1) / 2, kOverlap);
  parallel_rows(bands, workers_, [&](int top, int bottom, Worker& worker) {
    const Restoration restoration{.frame = frame,
                                  .before = frames_.frame(),
                                  .after = worker.restored,
                                  .share = analysis.share,
                                  .fine_noise = analysis.fine_noise};
    if (analysis.definition) worker.definition.start(*analysis.definition, 2 * top);
    const int end = std::min(bottom + RestoredRows::kReach, frames_.mean().planes[1].height());
    int y = 2 * top;
    const auto finish_rows = [&](int newest) {
      const int ready = newest + 1 == end ? bottom : newest + 1 - RestoredRows::kReach;
      for (; y < std::min(2 * ready, frame.height()); ++y) {
        const std::int16_t* luma =
            defined ? worker.definition.row(worker.restored, frames_.mean().luma(), y) : worker.restored.row(0, y);
        render_row(restoration, luma, y, worker.scratch, out);
      }
    };
    const int first = std::max(top - RestoredRows::kReach, 0);
    worker.restored.resize_like(frames_.frame());
    if (analysis.model != nullptr) {
      worker.network.run(*analysis.model, frames_, steering_, first, end, worker.restored, std::ref(finish_rows));
      return;
    }
    for (int row = first; row < end; ++row) {
      worker.restored.copy(frames_.frame(), row);
      finish_rows(row);
    }
  });
  return out;
}

// The network never sees chroma finer than 4:2:0. Were its noise white, it would be twice that of the working picture.
int Restorer::fine_chroma_noise(const Frame& frame) {
  constexpr float kClean = 0.5F;  // what the texture of a good photograph shows
  const bool subsampled = frame.chroma_shift_x > 0 && frame.chroma_shift_y > 0;
  if (frame.channels == Channels::kGrey || (frame.channels == Channels::kYuv && subsampled)) return 0;
  return std::min(static_cast<int>(3 * std::max(survey_.chroma_noise() - kClean, 0.0F) * kLevel), kMidGrey);
}

}  // namespace whet::restore
