#include "restore/model.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/resources.h"
#include "restore/network_inputs.h"

namespace whet::restore {
namespace {

constexpr int kPictureChannels = 6;

template <Task kTask, Effort kEffort>
const Model& loaded() {
  static const Model model(
      resource(fmt::format("resources/models/{}-{}.bin", kTask == Task::kRestore ? "restore" : "upscale",
                           kEffort == Effort::kFast ? "fast" : "best")),
      kEffort == Effort::kFast ? 96 : 256);
  return model;
}

}  // namespace

Model::Model(std::string_view file, int most_tiles)
    : network(network::parse_graph(file)),
      conditioning(network.graph),
      restored(network.graph.output("restored", 1, kPictureChannels)),
      denoised(network.graph.output("denoised", 1, kPictureChannels)),
      gates(network.graph.node("unet.modulated")),
      survey_tiles(most_tiles),
      cost(network.total_cost(restored)),
      gates_cost(network.cost_spared(restored, gates)) {
  const auto& nodes = network.graph.nodes;
  const auto is_input = [](const network::Node& node) { return node.operation == network::Operation::kInput; };
  const auto fits = [&](const network::Node& node, const InputShape& shape) {
    return is_input(node) && node.name == shape.name && node.level == shape.level && node.channels == shape.channels;
  };
  network::require_sound(std::ranges::count_if(nodes, is_input) == std::ssize(kInputShapes) &&
                             std::ranges::equal(std::span(nodes).first(kInputShapes.size()), kInputShapes, fits),
                         "its inputs are unknown");
}

const Model& trained_model(Task task, Effort effort) {
  const bool fast = effort == Effort::kFast;
  if (task == Task::kUpscale) {
    return fast ? loaded<Task::kUpscale, Effort::kFast>() : loaded<Task::kUpscale, Effort::kBest>();
  }
  return fast ? loaded<Task::kRestore, Effort::kFast>() : loaded<Task::kRestore, Effort::kBest>();
}

}  // namespace whet::restore
