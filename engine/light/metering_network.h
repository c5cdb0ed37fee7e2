// Runs the small network that judges a thumbnail. training/light/network.py has its layers, and writes its file.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/aligned.h"

namespace whet::light {

// A square of pixels, each with its channels side by side, inside a margin of zeros one pixel wide.
class Tensor {
 public:
  Tensor(int side, int channels)
      : side_(side), channels_(channels), values_(static_cast<std::size_t>(side + 2) * (side + 2) * channels) {}

  int side() const { return side_; }
  int channels() const { return channels_; }
  float* at(int x, int y) { return values_.data() + offset(x, y); }
  const float* at(int x, int y) const { return values_.data() + offset(x, y); }

 private:
  int offset(int x, int y) const { return ((y + 1) * (side_ + 2) + x + 1) * channels_; }

  int side_;
  int channels_;
  AlignedVector<float> values_;
};

struct Layer {
  int kernel = 0;    // 1 or 3; 0 pools the whole picture, into each channel's mean and its 4-norm
  int channels = 0;  // a multiple of the widest vector
  int stride = 1;    // with 2, it has one source, and first blurs that, so that a slight move does not alias
  bool relu = false;
  std::vector<int> sources;        // read side by side, each enlarged to the first one's size. 0 is the input.
  std::span<const float> weights;  // by row, column, input and output
  std::span<const float> biases;
};

class MeteringNetwork {
 public:
  // `file` is built into the program, so it is trusted, aligned and outlives the network.
  MeteringNetwork(std::string_view file, int side, int features);

  Tensor& input() { return tensors_.front(); }
  void run();
  // The first layer is 1.
  const Tensor& output(int layer) const { return tensors_.at(layer); }

  std::span<const Layer> layers() const { return layers_; }

 private:
  std::vector<Layer> layers_;
  std::vector<Tensor> tensors_;  // the input, and each layer's result
  std::vector<Tensor> staged_;   // what each layer reads, where that must first be joined or blurred
};

}  // namespace whet::light
