#include "pipeline/finisher.h"

#include <algorithm>
#include <utility>

#include "filters/format_after.h"

namespace whet {
namespace {

// SDR is usually wanted in order to play anywhere. A format for further work is a reason to keep the bits.
bool keeps_depth(const ExportJob& job) {
  const Container* container = find_container(job.output);
  const bool is_tiff = container != nullptr && container->codecs.front() == Codec::kTiff;
  return !job.encoding.for_sending && (is_tiff || job.encoding.codec.value_or(Codec::kH264) != Codec::kH264);
}

}  // namespace

Chain fitting_chain(const ExportJob& job) {
  const Container* container = find_container(job.output);
  const bool is_still = container != nullptr && container->still;
  const std::optional<TargetSize>& box = job.delivery.fit || is_still ? job.delivery.fit : job.delivery.clip_fit;
  return box ? with_fit({}, *box) : Chain();
}

Finisher::Finisher(const ExportJob& job) : fitting_(fitting_chain(job)) {
  if (job.delivery.sdr) sdr_.emplace(keeps_depth(job));
  const auto mends_light = [](const Stage& stage) { return stage.runs("light"); };
  converts_first_ = sdr_ && std::ranges::any_of(job.chain, mends_light);
}

Frame Finisher::for_chain(const Frame& frame) {
  return converts_first_ && frame.colour.is_hdr() ? sdr_->convert(frame) : frame;
}

Frame Finisher::finish(Frame picture, bool still) {
  if (!std::exchange(planned_, true) && format_after(fitting_, format_of(picture)) != format_of(picture)) {
    fitter_.emplace(fitting_);
  }
  if (fitter_) picture = fitter_->run(picture, {.still = still});
  return sdr_ ? sdr_->convert(picture) : picture;
}

}  // namespace whet
