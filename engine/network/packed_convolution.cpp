#include "network/packed_convolution.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "network/tensor.h"

namespace whet::network {
namespace {

// What a kernel's three rows, or its three columns, are multiplied by before they are summed.
using Factors = std::array<int, 3>;
constexpr std::array<Factors, 4> kProducts{{{1, 1, 1}, {1, -1, 1}, {1, 0, 0}, {0, 0, 1}}};
constexpr std::array<Factors, 3> kEachAlone{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

int summed(const Source& source, int output, int channel, Factors down, Factors across) {
  int sum = 0;
  for (int row = 0; row < source.side; ++row) {
    for (int column = 0; column < source.side; ++column) {
      sum += down[row] * across[column] * source.weight(output, row, column, channel);
    }
  }
  require_sound(std::in_range<std::int16_t>(sum), "a weight is too large");
  return sum;
}

// Appends a source's weights for one group of outputs: by pair of channels, then each of `columns`, then output.
void append_weights(const Source& source, int first, Factors down, std::span<const Factors> columns,
                    PackedConvolution& packed) {
  for (int channel = 0; channel < source.channels; channel += 2) {
    for (const Factors across : columns) {
      for (int output = first; output < first + packed.group; ++output) {
        packed.weights.push_back(
            pair_of(summed(source, output, channel, down, across), summed(source, output, channel + 1, down, across)));
      }
    }
  }
}

void append_pointwise(const Node& node, int first, PackedConvolution& packed) {
  for (const Source& source : node.sources) {
    if (source.side == 1) append_weights(source, first, kEachAlone[0], std::span(kEachAlone).first(1), packed);
  }
}

// The last two products each finish a row, so the 1×1 sources go with those.
void append_products(const Node& node, int first, std::span<const Factors> columns, PackedConvolution& packed) {
  for (std::size_t product = 0; product < kProducts.size(); ++product) {
    for (const Source& source : node.sources) {
      if (source.side == 3) append_weights(source, first, kProducts[product], columns, packed);
    }
    if (product >= 2) append_pointwise(node, first, packed);
  }
}

// Tiles take a third fewer products than columns, and more work to go in and come out. Narrow layers lose by that.
Method method_for(const Node& node) {
  if (!node.is_3x3()) return Method::kPointwise;
  constexpr int kFewestForTiles = 12;
  const bool wide = std::min(node.channels, node.sources.front().channels) >= kFewestForTiles;
  return wide && node.sources.back().side == 3 ? Method::kTiles : Method::kColumns;
}

}  // namespace

PackedConvolution::PackedConvolution(const Node& node)
    : method(method_for(node)),
      outputs(node.channels),
      // Winograd needs more registers, so it is quicker in fours.
      group(outputs % 6 == 0 && (!node.is_3x3() || outputs % 4 != 0) ? 6 : 4),
      shift(node.shift),
      rectified(node.rectified),
      biases(node.biases) {
  require_sound(outputs % group == 0, "a layer's width is not a multiple of 4 or 6");
  // They go in with the first product, which is halved once for each way.
  for (std::int32_t& bias : biases) bias <<= static_cast<int>(method);
  for (int first = 0; first < outputs; first += group) {
    if (method == Method::kPointwise) append_pointwise(node, first, *this);
    if (method == Method::kColumns) append_products(node, first, kEachAlone, *this);
    if (method != Method::kTiles) continue;
    for (const Factors& across : kProducts) append_products(node, first, std::span(&across, 1), *this);
  }
}

}  // namespace whet::network
