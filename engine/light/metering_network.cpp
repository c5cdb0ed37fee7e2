#include "light/metering_network.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "light/metering_network.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

// Neighbouring pixels share each load of the weights, and their sums hide each other's latency.
template <int kPixels>
void convolve_by(const light::Layer& layer, const light::Tensor& in, light::Tensor& out) {
  const int reach = layer.kernel / 2;
  const int taps_a_row = layer.kernel * in.channels();
  const int step = layer.stride * in.channels();
  const int channels = layer.channels;
  for (int y = 0; y < out.side(); ++y) {
    for (int x = 0; x < out.side(); x += kPixels) {
      for (int channel = 0; channel < channels; channel += kLanes<float>) {
        std::array<Vector<float>, kPixels> sums{};
        WHET_UNROLLED
        for (int i = 0; i < kPixels; ++i) sums[i] = load_as<float>(&layer.biases[channel]);
        const float* weights = &layer.weights[channel];
        for (int row = 0; row < layer.kernel; ++row) {
          const float* taps = in.at(x * layer.stride - reach, y * layer.stride - reach + row);
          for (int tap = 0; tap < taps_a_row; ++tap) {
            const auto weight = load_as<float>(weights + (row * taps_a_row + tap) * channels);
            WHET_UNROLLED
            for (int i = 0; i < kPixels; ++i) sums[i] = hn::MulAdd(splat(taps[i * step + tap]), weight, sums[i]);
          }
        }
        WHET_UNROLLED
        for (int i = 0; i < kPixels; ++i)
          store(layer.relu ? hn::Max(sums[i], splat(0.0F)) : sums[i], out.at(x + i, y) + channel);
      }
    }
  }
}

HWY_INLINE Vector<float> blurred_across(const float* values, int channels) {
  const auto middle = load_as<float>(values);
  return load_as<float>(values - channels) + load_as<float>(values + channels) + middle + middle;
}

// By 1 2 1, each way.
void blur_tensor(const light::Tensor& in, light::Tensor& out) {
  const int channels = in.channels();
  for (int y = 0; y < in.side(); ++y) {
    const std::array rows{in.at(0, y - 1), in.at(0, y), in.at(0, y + 1)};
    float* const result = out.at(0, y);
    for (int i = 0, count = in.side() * channels; i < count; i += kLanes<float>) {
      const auto outer = blurred_across(rows[0] + i, channels) + blurred_across(rows[2] + i, channels);
      store(hn::MulAdd(blurred_across(rows[1] + i, channels), splat(2.0F), outer) * splat(1.0F / 16), result + i);
    }
  }
}

void pool(const light::Tensor& in, light::Tensor& out) {
  const auto share = splat(1.0F / static_cast<float>(in.side() * in.side()));
  for (int channel = 0; channel < in.channels(); channel += kLanes<float>) {
    auto sum = splat(0.0F);
    auto fourth_powers = splat(0.0F);
    for (int y = 0; y < in.side(); ++y) {
      for (int x = 0; x < in.side(); ++x) {
        const auto value = load_as<float>(in.at(x, y) + channel);
        sum += value;
        fourth_powers = hn::MulAdd(value * value, value * value, fourth_powers);
      }
    }
    store(sum * share, out.at(0, 0) + channel);
    store(hn::Sqrt(hn::Sqrt(hn::MulAdd(fourth_powers, share, splat(1e-4F)))), out.at(0, 0) + in.channels() + channel);
  }
}

void run_metering_layer(const light::Layer& layer, const light::Tensor& in, light::Tensor& out) {
  if (layer.kernel == 0) {
    pool(in, out);
    return;
  }
  (out.side() % 8 == 0 ? convolve_by<8> : out.side() % 4 == 0 ? convolve_by<4> : convolve_by<1>)(layer, in, out);
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {
HWY_EXPORT(blur_tensor);
HWY_EXPORT(run_metering_layer);
}  // namespace whet

namespace whet::light {
namespace {

class WordReader {
 public:
  explicit WordReader(std::string_view file) : rest_(file) {}

  int integer() {
    std::int32_t value = 0;
    std::memcpy(&value, take(1), sizeof value);
    return value;
  }
  std::span<const float> floats(std::size_t count) { return {reinterpret_cast<const float*>(take(count)), count}; }

 private:
  const char* take(std::size_t words) {
    const char* const start = rest_.data();
    rest_ = rest_.substr(4 * words);
    return start;
  }

  std::string_view rest_;
};

void copy_enlarged(const Tensor& source, int first_channel, Tensor& joined) {
  const int factor = joined.side() / source.side();
  for (int y = 0; y < joined.side(); ++y) {
    for (int x = 0; x < joined.side(); ++x) {
      std::copy_n(source.at(x / factor, y / factor), source.channels(), joined.at(x, y) + first_channel);
    }
  }
}

}  // namespace

MeteringNetwork::MeteringNetwork(std::string_view file, int side, int features) : tensors_{Tensor(side, features)} {
  WordReader words(file);
  layers_.resize(words.integer());
  for (Layer& layer : layers_) {
    layer = {.kernel = words.integer(),
             .channels = words.integer(),
             .stride = words.integer(),
             .relu = words.integer() != 0};
    layer.sources.resize(words.integer());
    int read = 0;
    for (int& source : layer.sources) {
      source = words.integer();
      read += tensors_.at(source).channels();
    }
    layer.weights = words.floats(layer.kernel * layer.kernel * read * layer.channels);
    layer.biases = words.floats(layer.channels);
    const int read_side = tensors_[layer.sources.front()].side();
    staged_.emplace_back(read_side, layer.sources.size() > 1 || layer.stride > 1 ? read : 0);
    tensors_.push_back(layer.kernel == 0 ? Tensor(1, 2 * read) : Tensor(read_side / layer.stride, layer.channels));
  }
}

void MeteringNetwork::run() {
  for (std::size_t index = 0; index < layers_.size(); ++index) {
    const Layer& layer = layers_[index];
    const Tensor* in = &tensors_[layer.sources.front()];
    if (layer.sources.size() > 1) {
      in = &staged_[index];
      for (int channel = 0; const int source : layer.sources) {
        copy_enlarged(tensors_[source], channel, staged_[index]);
        channel += tensors_[source].channels();
      }
    } else if (layer.stride > 1) {
      HWY_DYNAMIC_DISPATCH(blur_tensor)(*in, staged_[index]);
      in = &staged_[index];
    }
    HWY_DYNAMIC_DISPATCH(run_metering_layer)(layer, *in, tensors_[index + 1]);
  }
}

}  // namespace whet::light
#endif
