// Whet on one clip of an editor's timeline.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "filters/chain_runner.h"

namespace whet::frei0r {

struct Controls {
  double strength = 0.5;  // from 0 to 1, which is half of the chain's
  std::string preset = "auto";
  std::string chain;  // wins when it is not blank

  bool operator==(const Controls&) const = default;
};

// Hosts skip frames and share them among instances, so every frame is filtered as a still. One thread at a time uses
// it.
class Effect {
 public:
  Effect(int width, int height) : width_(width), height_(height) {}

  // `in` and `out` may be the same. Returns false if `out` is left for the caller to fill. Controls that do not work
  // throw Error the first time, and then give false until they change.
  bool apply(const Controls& controls, const std::uint8_t* in, std::uint8_t* out);

 private:
  void follow(const Controls& controls);

  int width_;
  int height_;
  std::optional<Controls> followed_;
  std::optional<Chain> chain_;  // at its own strength; empty after an Error
  ChainRunner runner_;
};

}  // namespace whet::frei0r
