// Measures the time and memory of one piece of work, the same way for Whet and for its peers.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/plane.h"

namespace whet::bench {

// Handles one frame of 8-bit luma.
using Work = std::function<void(const Plane&)>;
// Makes the plans and buffers for frames of one format.
using Contender = std::function<Work(const PlaneFormat&)>;

struct Entrant {
  Contender contender;
  int threads = 1;
};

// One slightly soft scene, under fresh noise in each frame. That share of its area sways by a few pixels.
std::vector<Plane> make_frames(int width, int height, int count, double moving_share = 0);

// Each of these runs in a process of its own, so that it finds no buffers left by another, and throws Error if that
// fails. A process that has started threads of its own may ask for one thread only.

// Each entrant's milliseconds for one frame. They take turns, so that a busy spell on the machine slows all alike.
std::vector<double> race(const std::vector<Entrant>& entrants, std::span<const Plane> frames);
// How far preparing and running on one thread raise the resident memory. That includes the output, but not the input.
double peak_megabytes(const Contender& contender, std::span<const Plane> frames);
// Whatever `ask` returns.
std::string in_own_process(const std::function<std::string()>& ask);

}  // namespace whet::bench
