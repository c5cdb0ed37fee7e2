// The last steps of a job's picture, after its chain and its view: into its box, and from HDR to SDR.
#pragma once

#include <optional>

#include "filters/chain_runner.h"
#include "media/sdr_converter.h"
#include "pipeline/export.h"

namespace whet {

// What reduces the job's pictures to its box. It may be empty.
Chain fitting_chain(const ExportJob& job);

class Finisher {
 public:
  explicit Finisher(const ExportJob& job);

  // What the chain is to get. `light` passes HDR unchanged, so with it the conversion comes first.
  Frame for_chain(const Frame& frame);
  Frame finish(Frame picture, bool still);

 private:
  Chain fitting_;
  std::optional<ChainRunner> fitter_;  // only if the pictures are too large
  bool planned_ = false;
  std::optional<SdrConverter> sdr_;
  bool converts_first_ = false;
};

}  // namespace whet
