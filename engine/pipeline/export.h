// Reads, sharpens and writes a whole input, with the three overlapping.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "core/pending_file.h"
#include "filters/backend.h"
#include "filters/chain.h"
#include "media/output_format.h"
#include "media/source_info.h"
#include "media/source_options.h"
#include "pipeline/delivery.h"
#include "pipeline/range.h"
#include "pipeline/view.h"

namespace whet {

struct ExportJob {
  std::string input;
  SourceOptions source;  // its `stop` cancels the job, and its `warn` gets all the job's warnings
  FrameRange range;
  Chain chain;
  Backend backend = Backend::kAuto;
  View view = View::kResult;
  double wipe = 0.5;
  std::optional<Chain> pinned;      // compared with in place of the original
  PaneNames names{.baseline = {}};  // for a comparison; one that is empty is its chain's spelling
  std::string output;
  Existing existing = Existing::kKeep;
  Encoding encoding;
  Delivery delivery;
  std::string microphone;  // to record with a live input; empty for none
  // These are called on the job's own thread.
  std::function<void(const SourceInfo&)> opened = [](const SourceInfo&) {};
  std::function<void(const Progress&)> progress = [](const Progress&) {};
  Notify explain;  // optional: the back end and summary of every stage
};

// Returns the number of frames written. Throws Error, or Cancelled once stopped; either way no file
// has changed. A live input is recorded instead: stopping ends it normally, and a failure keeps it.
std::int64_t run_export(const ExportJob& job);

}  // namespace whet
