// The trained networks, each with the inputs and the outputs that restoring needs.
#pragma once

#include <cstdint>
#include <string_view>

#include "network/runner.h"
#include "restore/conditioning.h"

namespace whet::restore {

enum class Task : std::uint8_t { kRestore, kUpscale };
enum class Effort : std::uint8_t { kFast, kBest };

// Its first nodes are the inputs of network_inputs.h, in their order.
struct Model {
  // Throws Error if the file is damaged, or holds another kind of network.
  Model(std::string_view file, int most_tiles);

  network::Network network;
  ConditioningLayers conditioning;
  // Nodes, whose tensors are changes to the running mean.
  int restored;
  int denoised;  // and left as soft as it was
  int gates;     // the U-Net's result, which sets the filters of both
  int survey_tiles;
  // In multiplications a pixel: of `restored`, and of the part of that which keeping the gates can spare.
  double cost;
  double gates_cost;
};

// Each is read when it is first asked for.
const Model& trained_model(Task task, Effort effort);

}  // namespace whet::restore
