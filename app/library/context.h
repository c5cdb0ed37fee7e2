// What a whet_context does. Failures are exceptions here, and whet.cpp makes codes of them.
#pragma once

#include <cstdint>
#include <optional>

#include "core/buffer_pool.h"
#include "filters/chain_runner.h"
#include "whet/whet.h"

namespace whet::library {

class Context {
 public:
  Context(int threads, unsigned flags);

  void set_chain(Chain chain);
  void set_strength(double strength);
  void set_time_limit(double seconds);
  void describe_result(const whet_picture& in, whet_picture& out) const;
  void process(const whet_picture& in, const whet_picture& out);
  void flush() noexcept { continues_ = false; }

 private:
  FrameFormat result_of(const FrameFormat& input) const;
  void keep_time(std::int64_t nanoseconds, Frame& frame);

  int threads_;
  bool uses_earlier_frames_;
  Chain chain_;  // at its own strength
  double strength_ = 1;
  std::optional<double> time_limit_;

  BufferPool pool_;
  ChainRunner runner_;
  bool runner_is_current_ = false;
  bool continues_ = false;  // from the last frame
  std::int64_t last_given_ = 0;
  std::int64_t clock_ = 0;
};

}  // namespace whet::library
