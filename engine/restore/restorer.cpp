#include "restore/restorer.h"

#include <algorithm>

#include "core/parallel.h"
#include "core/row_shares.h"
#include "core/steady_time.h"
#include "restore/renderer.h"

namespace whet::restore {

Frame Restorer::restore(const Frame& frame, const Model& model, const Controls& controls,
                        const std::function<void(const Analysis&)>& hand_over) {
  const Analysis analysis = analyse(frame, model, controls);
  const double began = steady_seconds();
  if (hand_over) hand_over(analysis);
  Frame out = hand_over ? Frame() : finish(analysis);
  network_seconds_ = steady_seconds() - began;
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

  constexpr int kOverlap = 16;  // about how far the network sees, in rows of chroma
  RowShares shares((frame.height() + 1) / 2, kOverlap, thread_count());
  parallel_for(shares.workers(), workers_, [&](int share, Worker& worker) {
    while (const std::optional<int> top = shares.start(share)) {
      finish_run(analysis, *top, [&] { return shares.advance(share); }, worker, out);
    }
  });
  return out;
}

// Writes row `top` of chroma with its luma, and the next for as long as advance() allows.
void Restorer::finish_run(const Analysis& analysis, int top, const std::function<bool()>& advance, Worker& worker,
                          Frame& out) {
  const Restoration restoration{.frame = analysis.frame,
                                .before = frames_.frame(),
                                .after = worker.restored,
                                .share = analysis.share,
                                .fine_noise = analysis.fine_noise};
  const int last = frames_.mean().planes[1].height() - 1;
  int next = std::max(top - RestoredRows::kReach, 0);
  worker.restored.resize_like(frames_.frame());
  if (analysis.model != nullptr) worker.network.start(*analysis.model, frames_, next);
  if (analysis.definition) worker.definition.start(*analysis.definition, 2 * top);
  for (int row = top; row == top || advance(); ++row) {
    for (; next <= std::min(row + RestoredRows::kReach, last); ++next) {
      if (analysis.model != nullptr) {
        worker.network.write_row(frames_, steering_, next, worker.restored);
      } else {
        worker.restored.copy(frames_.frame(), next);
      }
    }
    for (int y = 2 * row; y < std::min(2 * row + 2, out.height()); ++y) {
      const std::int16_t* luma = analysis.definition ? worker.definition.row(worker.restored, frames_.mean().luma(), y)
                                                     : worker.restored.row(0, y);
      render_row(restoration, luma, y, worker.scratch, out);
    }
  }
}

// The network never sees chroma finer than 4:2:0. Were its noise white, it would be twice that of the working picture.
int Restorer::fine_chroma_noise(const Frame& frame) {
  constexpr float kClean = 0.5F;  // what the texture of a good photograph shows
  const bool subsampled = frame.chroma_shift_x > 0 && frame.chroma_shift_y > 0;
  if (frame.channels == Channels::kGrey || (frame.channels == Channels::kYuv && subsampled)) return 0;
  return std::min(static_cast<int>(3 * std::max(survey_.chroma_noise() - kClean, 0.0F) * kLevel), kMidGrey);
}

}  // namespace whet::restore
