// A trained network, as training/export.py writes it. docs/contributors/training.md has the format.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace whet::restore {

enum class Effort : std::uint8_t { kFast, kBest };

// A fully connected layer, in floating point.
struct Dense {
  int inputs = 0;
  int outputs = 0;
  std::vector<float> weights;  // by output, then input
  std::vector<float> biases;
};
// Two layers, with negative values between them set to zero.
using Perceptron = std::array<Dense, 2>;

// What the network reckons as 1, which is 8 levels of a picture. A gate has 15 bits of fraction instead.
inline constexpr int kNetworkUnit = 512;
inline constexpr int kVotes = 2;  // ways of weighing the tiles' opinions
inline constexpr int kSteeringChannels = 16;

struct SteeringModel {
  Perceptron opinion;        // a tile's features to its opinions, and then its votes
  Perceptron steer;          // the pooled opinions to the steering
  Perceptron estimate;       // the same to blur and noise
  Perceptron steer_by_hand;  // blur, noise and the mean's variance to the steering
};

// The tensors that a network starts from, in the order of its first nodes.
enum Input : std::uint8_t { kMeanLuma, kMeanChroma, kFrameLessMean, kVariance, kSteering, kInputCount };

enum class Operation : std::uint8_t {
  kInput,
  kConvolve,  // its sources, which are at its own level
  kFold,      // one source's 2×2 squares into four times the channels
  kMix,       // a source, times a gate from the next level, plus the unfolded channels of another
  kGate,      // a source times a gate at its own level
};

struct Source {
  int node = 0;
  bool wide = false;  // 3×3 rather than 1×1
};

// A source's weights, as the file has them.
struct Kernel {
  int at(int output, int row, int column, int channel) const {
    return weights[((output * side + row) * side + column) * 2 * pairs + channel];
  }

  int side = 1;
  int pairs = 0;
  std::vector<std::int16_t> weights;
};

// Channels go in pairs, each the halves of one 32-bit word.
struct Node {
  // A convolution with a wide source makes two rows at once.
  bool wide() const { return !sources.empty() && sources.front().wide; }
  // Multiplications for each pixel of the picture.
  double cost() const;

  Operation operation = Operation::kInput;
  int level = 1;  // its sides are the picture's, halved this often
  int pairs = 0;
  std::vector<Source> sources;

  bool mirrored = false;  // beyond its edges, where others have zeros
  int signed_pairs = 0;   // for a fold, which takes the magnitudes of the source's later pairs

  // For a convolution. Outputs are computed in groups of `group`.
  bool rectified = false;
  int shift = 0;
  int group = 0;
  std::vector<std::int32_t> biases;
  std::vector<std::int32_t> weights;  // in the order in which layers.cpp reads them
  std::vector<Kernel> kernels;        // for each source. Those of a wide node go with a shift of one less.
};

struct Model {
  double cost = 0;         // of all its nodes
  int survey_tiles = 256;  // at most
  SteeringModel steering;
  std::vector<Node> nodes;  // the last is the change to the mean: luma's four phases, U and V
};

// Throws Error if the file is damaged or its parts do not fit together.
Model parse_model(std::string_view file);
// One of those built into the program.
const Model& trained_model(Effort effort);

}  // namespace whet::restore
