#include "restore/restorer.h"

#include <algorithm>
#include <span>

#include "core/parallel.h"
#include "core/row_shares.h"
#include "core/steady_time.h"
#include "restore/network_inputs.h"
#include "restore/renderer.h"

namespace whet::restore {
namespace {

constexpr int kAhead = 4;  // rows of chroma, which are within the pictures' margins

// `columns` are of chroma.
void fetch_ahead(const Analysis& analysis, int newest, network::Span columns, network::Lookahead& lookahead) {
  for (const temporal::Picture* picture : {&analysis.mean, &analysis.frames.frame()}) {
    for (const auto& [plane, row] : temporal::rows_with_chroma(newest + kAhead)) {
      const int shift = plane == 0 ? 1 : 0;
      lookahead.add(picture->planes[plane].row(row) + (columns.left << shift), columns.width() << shift);
    }
  }
}

// The network is many rows deep, so a row has left the cache again by the time that it is finished.
void fetch_for_finishing(const Analysis& analysis, const Frame& out, int row, network::Lookahead& lookahead) {
  fetch_ahead(analysis, row, {0, analysis.mean.planes[1].width()}, lookahead);
  for (const Frame* frame : {&analysis.frame, &out}) {
    for (int index = 0; index < frame->plane_count(); ++index) {
      const Plane& plane = frame->planes.at(index);
      const int shift = index == 0 ? 0 : frame->chroma_shift_y;
      for (int y = 2 * row >> shift; y < std::min((2 * row + 2) >> shift, plane.height()); ++y) {
        lookahead.add(plane.row<std::uint8_t>(y), plane.depth() > 8 ? 2 * plane.width() : plane.width());
      }
    }
  }
}

void start_network(const Analysis& analysis, StillBackground& background, int top, network::Runner& runner) {
  const auto read = [&](int node, int y, network::Span columns, network::TensorRow out) {
    const auto input = static_cast<Input>(node);
    if (input == Input::kMean) fetch_ahead(analysis, y, columns, runner.lookahead());
    read_input(input, analysis.frames, analysis.mean, analysis.conditioning, y, columns, out);
  };
  const temporal::Samples& luma = analysis.mean.luma();
  const BetweenFrames* between = background.between_frames();
  runner.start(analysis.model->network, analysis.blend.nodes, luma.width(), luma.height(), top, read,
               {.wanted = between != nullptr ? &between->area() : nullptr, .kept = background.gates()});
}

}  // namespace

Frame Restorer::restore(const Frame& frame, const Model& model, const Controls& controls,
                        const std::function<void(const Analysis&)>& hand_over) {
  const Analysis analysis = analyse(frame, model, controls);
  const double began = steady_seconds();
  if (hand_over) hand_over(analysis);
  Frame out = hand_over ? Frame() : finish(analysis, controls.assumed);
  network_seconds_ = steady_seconds() - began;
  return out;
}

Analysis Restorer::analyse(const Frame& frame, const Model& model, const Controls& controls) {
  // The weights for enlarged pictures have not learnt to follow it.
  const bool deblurs_motion = !controls.enlargement.enlarges() && controls.gain > 0 && controls.assumed.blur != 0.0F;
  const temporal::Picture& mean =
      motion_deblur_.run(frames_, deblurs_motion ? std::min(static_cast<float>(controls.deblur), 1.0F) : 0);
  survey_.run(frames_, mean, model.survey_tiles, controls.enlargement, frame.alpha);
  conditioning_.run(model.conditioning, frames_, survey_, controls.assumed);
  blend_.set(model, controls.deblur, controls.denoise);
  Analysis analysis{.frame = frame,
                    .frames = frames_,
                    .mean = mean,
                    .conditioning = conditioning_,
                    .blend = blend_,
                    .share = std::min(controls.gain, 1.0),
                    .depth = std::max(frame.depth(), controls.least_depth)};
  if (controls.gain == 0) return analysis;

  const bool damaged = controls.assumed.blur != 0.0F || controls.assumed.noise != 0.0F;
  if (damaged && (controls.deblur > 0 || controls.denoise > 0)) analysis.model = &model;
  // Overdoing the network's change would bring the noise back, turned over. So further gain goes into definition.
  const double further = controls.deblur * (std::max(controls.gain - 1, 0.0) + conditioning_.excess_blur());
  if (controls.definition > 0 || further > 0) analysis.definition = Definition::of(controls.definition, further);
  if (controls.assumed.noise != 0.0F)
    analysis.fine_noise = static_cast<int>(controls.denoise * fine_chroma_noise(frame));
  return analysis;
}

Frame Restorer::finish(const Analysis& analysis, const AssumedDamage& assumed) {
  const Frame& frame = analysis.frame;
  if (analysis.share == 0) return frame;
  Frame out = frame;
  for (int plane = 0; plane < frame.plane_count(); ++plane) {
    PlaneFormat format = frame.planes.at(plane).format();
    format.depth = analysis.depth;
    out.planes.at(plane) = Plane(format);
  }

  if (analysis.model != nullptr) background_.plan(analysis, assumed);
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
  if (analysis.model != nullptr) start_network(analysis, background_, next, worker.network);
  for (int row = top; row == top || advance(); ++row) {
    for (; next <= std::min(row + RestoredRows::kReach, last); ++next) {
      if (analysis.model != nullptr) {
        run_network(analysis, out, next, worker);
      } else {
        worker.restored.copy(frames_.frame(), next);
      }
      worker.restored.extend(next);
    }
    for (int y = 2 * row; y < std::min(2 * row + 2, out.height()); ++y) {
      const std::int16_t* luma = analysis.definition
                                     ? defined_row(worker.restored, y, *analysis.definition, worker.defined)
                                     : worker.restored.row(0, y);
      render_row(restoration, luma, y, worker.scratch, out);
    }
  }
}

// Writes row `y` of the restored picture's chroma, with its luma.
void Restorer::run_network(const Analysis& analysis, const Frame& out, int y, Worker& worker) {
  BetweenFrames* between = background_.between_frames();
  const network::Span whole{0, analysis.mean.luma().width()};
  const auto spans = between != nullptr ? between->area().row(2 * y / temporal::kBlock) : std::span(&whole, 1);
  if (!spans.empty()) {
    fetch_for_finishing(analysis, out, y, worker.network.lookahead());
    if (between != nullptr) between->fetch_ahead(y + kAhead, worker.network.lookahead());
  }
  worker.network.advance(y);
  for (const network::Span span : spans) {
    add_change(worker.network, analysis.blend, analysis.mean, y, {span.left / 2, span.right / 2}, worker.restored);
  }
  if (between != nullptr) between->exchange(y, worker.restored);
}

// The network never sees chroma finer than 4:2:0. Were its noise white, it would be twice that of the working picture.
int Restorer::fine_chroma_noise(const Frame& frame) {
  constexpr float kClean = 0.5F;  // what the texture of a good photograph shows
  const bool subsampled = frame.chroma_shift_x > 0 && frame.chroma_shift_y > 0;
  if (frame.channels == Channels::kGrey || (frame.channels == Channels::kYuv && subsampled)) return 0;
  return std::min(static_cast<int>(3 * std::max(survey_.chroma_noise() - kClean, 0.0F) * temporal::kLevel),
                  temporal::kMidGrey);
}

}  // namespace whet::restore
