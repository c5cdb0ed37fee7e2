#include "network/packed_convolution.h"

#include <array>
#include <utility>

#include "network/tensor.h"

namespace whet::network {
namespace {

// Appends a source's weights for one group of outputs. Its rows are first summed, with these factors.
void append_weights(const Source& source, int first, std::array<int, 3> factors, PackedConvolution& packed) {
  const auto summed = [&](int output, int column, int channel) {
    int sum = 0;
    for (int row = 0; row < source.side; ++row) sum += factors[row] * source.weight(output, row, column, channel);
    require_sound(std::in_range<std::int16_t>(sum), "a weight is too large");
    return sum;
  };
  for (int channel = 0; channel < source.channels; channel += 2) {
    for (int column = 0; column < source.side; ++column) {
      for (int output = first; output < first + packed.group; ++output) {
        packed.weights.push_back(pair_of(summed(output, column, channel), summed(output, column, channel + 1)));
      }
    }
  }
}

// Winograd's four products. All are doubled, to spare the halves in the first two. The last two each finish a row.
void append_products(const Node& node, int first, PackedConvolution& packed) {
  constexpr std::array<std::array<int, 3>, 4> kProducts{{{1, 1, 1}, {1, -1, 1}, {2, 0, 0}, {0, 0, 2}}};
  for (std::size_t product = 0; product < kProducts.size(); ++product) {
    for (const Source& source : node.sources) {
      if (source.side == 3) append_weights(source, first, kProducts[product], packed);
      if (source.side == 1 && product >= 2) append_weights(source, first, {2}, packed);
    }
  }
}

}  // namespace

PackedConvolution::PackedConvolution(const Node& node)
    : outputs(node.channels),
      // Winograd needs more registers, so it is quicker in fours.
      group(outputs % 6 == 0 && (!node.is_3x3() || outputs % 4 != 0) ? 6 : 4),
      shift(node.shift + (node.is_3x3() ? 1 : 0)),
      rectified(node.rectified),
      biases(node.biases) {
  require_sound(outputs % group == 0, "a layer's width is not a multiple of 4 or 6");
  for (std::int32_t& bias : biases) bias <<= shift - node.shift;
  for (int first = 0; first < outputs; first += group) {
    if (node.is_3x3()) {
      append_products(node, first, *this);
    } else {
      for (const Source& source : node.sources) append_weights(source, first, {1}, *this);
    }
  }
}

}  // namespace whet::network
