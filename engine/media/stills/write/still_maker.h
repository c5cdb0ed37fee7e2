// Turns frames into the bytes of stills, each at the best quality that its size allows.
#pragma once

#include <future>
#include <mutex>
#include <set>

#include "media/output/converter.h"
#include "media/stills/bytes.h"
#include "media/writer.h"

namespace whet {

// It gives each warning once.
class StillMaker {
 public:
  // `options` must outlive it.
  explicit StillMaker(const WriterOptions& options);

  // With `launch`, the encoding runs on a thread of its own. This must outlive it.
  std::future<ByteVector> make(const Frame& frame, std::launch launch);

 private:
  ByteVector encode_to_size(const Frame& frame, ff::FramePtr picture) const;

  const WriterOptions& options_;
  const Container& container_;
  Codec codec_;
  bool chooses_quality_;  // for sending
  Encoding encoding_;
  std::optional<Converter> converter_;
  std::mutex mutex_;
  std::set<std::string> warnings_;
  Notify warn_once_;
};

}  // namespace whet
