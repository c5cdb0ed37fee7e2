#include "draw/display/colour_transform.h"

#include <algorithm>
#include <cmath>

namespace whet {
namespace {

using Matrix = std::array<std::array<float, 3>, 3>;

// Code points of ITU-T H.273.
constexpr int kUnspecified = 2;
constexpr int kBt2020 = 9;
constexpr int kDciP3 = 11;
constexpr int kDisplayP3 = 12;
constexpr int kPq = 16;

constexpr double kScreenGamma = 2.2;
constexpr double kReferenceWhite = 203;  // cd/m²

constexpr Matrix kIdentity{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
constexpr Matrix kFromBt2020{
    {{1.6605F, -0.5876F, -0.0728F}, {-0.1246F, 1.1329F, -0.0083F}, {-0.0182F, -0.1006F, 1.1187F}}};
constexpr Matrix kFromP3{{{1.2249F, -0.2249F, 0}, {-0.0421F, 1.0421F, 0}, {-0.0196F, -0.0786F, 1.0982F}}};

const Matrix& gamut_of(const Colour& colour) {
  if (colour.primaries == kDciP3 || colour.primaries == kDisplayP3) return kFromP3;
  const bool wide = colour.primaries == kBt2020 || (colour.primaries == kUnspecified && colour.is_hdr());
  return wide ? kFromBt2020 : kIdentity;
}

LightTable tabulate(double (*curve)(double)) {
  LightTable table{};
  for (int i = 0; i < kLightTableSize; ++i) table[i] = static_cast<float>(curve(i / (kLightTableSize - 1.0)));
  return table;
}

// The two curves of ITU-R BT.2100.
double pq_light(double signal) {
  const double root = std::pow(signal, 1 / 78.84375);
  const double ratio = std::max(root - 0.8359375, 0.0) / (18.8515625 - 18.6875 * root);
  return 10000 * std::pow(ratio, 1 / 0.1593017578125) / kReferenceWhite;
}

// As a display of 1000 cd/m² shows it, with the system gamma applied to each channel.
double hlg_light(double signal) {
  const double scene =
      signal <= 0.5 ? signal * signal / 3 : (std::exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
  return 1000 * std::pow(scene, 1.2) / kReferenceWhite;
}

const LightTable& light_table_for(const Colour& colour) {
  if (colour.transfer == kPq) {
    static const LightTable pq = tabulate(pq_light);
    return pq;
  }
  if (colour.is_hdr()) {
    static const LightTable hlg = tabulate(hlg_light);
    return hlg;
  }
  static const LightTable ordinary = tabulate([](double signal) { return std::pow(signal, kScreenGamma); });
  return ordinary;
}

}  // namespace

ColourTransform colour_transform_for(const Frame& frame) {
  ColourTransform transform{.matrix = codes_to_rgb(frame, frame.depth())};
  transform.gamut = gamut_of(frame.colour);
  transform.tone_mapped = frame.colour.is_hdr();
  if (transform.tone_mapped || transform.gamut != kIdentity) transform.to_light = &light_table_for(frame.colour);
  return transform;
}

const LightTable& screen_code_table() {
  static const LightTable table = tabulate([](double root) { return 255 * std::pow(root, 2 / kScreenGamma); });
  return table;
}

}  // namespace whet
