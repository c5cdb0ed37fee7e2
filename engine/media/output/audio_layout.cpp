#include "media/output/audio_layout.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <span>

namespace whet {
namespace {

constexpr std::uint64_t kBackPair = AV_CH_BACK_LEFT | AV_CH_BACK_RIGHT;
constexpr std::uint64_t kSidePair = AV_CH_SIDE_LEFT | AV_CH_SIDE_RIGHT;

// AAC can spell out any other, but few players read that.
constexpr auto kAacLayouts =
    std::to_array<std::uint64_t>({AV_CH_LAYOUT_MONO, AV_CH_LAYOUT_STEREO, AV_CH_LAYOUT_SURROUND, AV_CH_LAYOUT_4POINT0,
                                  AV_CH_LAYOUT_5POINT0_BACK, AV_CH_LAYOUT_5POINT1_BACK, AV_CH_LAYOUT_7POINT1});
// Opus and FLAC take these.
constexpr auto kVorbisLayouts = std::to_array<std::uint64_t>(
    {AV_CH_LAYOUT_MONO, AV_CH_LAYOUT_STEREO, AV_CH_LAYOUT_SURROUND, AV_CH_LAYOUT_QUAD, AV_CH_LAYOUT_5POINT0_BACK,
     AV_CH_LAYOUT_5POINT1_BACK, AV_CH_LAYOUT_6POINT1, AV_CH_LAYOUT_7POINT1});

bool has_three_at_the_back(std::uint64_t places) {
  constexpr std::uint64_t kThree = kBackPair | AV_CH_BACK_CENTER;
  return (places & (kThree | kSidePair)) == kThree;
}

bool has_place_for_each(std::uint64_t layout, std::uint64_t channels) {
  if (has_three_at_the_back(channels)) channels ^= kBackPair | kSidePair;
  // One pair of surrounds goes by either name, and a centre at the back can be shared by a pair that is free.
  const auto lacks = [&](std::uint64_t places) { return (channels & places & ~layout) != 0; };
  const auto move = [&](std::uint64_t from, std::uint64_t to) {
    if (lacks(from) && (channels & to) == 0) channels = (channels & ~from) | to;
  };
  move(kSidePair, kBackPair);
  move(AV_CH_BACK_CENTER, kBackPair);
  return !lacks(UINT64_MAX);
}

}  // namespace

std::uint64_t standard_layout(const AVChannelLayout& input, AVCodecID codec) {
  AVChannelLayout usual{};
  av_channel_layout_default(&usual, input.nb_channels);
  const std::uint64_t places = av_channel_layout_subset(&input, UINT64_MAX);
  // One channel is mono wherever it is, and a matrixed pair is stereo.
  const bool is_plain = places == 0 || input.nb_channels == 1 || places == AV_CH_LAYOUT_STEREO_DOWNMIX;
  const std::uint64_t channels = is_plain ? av_channel_layout_subset(&usual, UINT64_MAX) : places;
  using Layouts = std::span<const std::uint64_t>;
  const Layouts layouts = codec == AV_CODEC_ID_AAC ? Layouts(kAacLayouts) : Layouts(kVorbisLayouts);
  const auto found =
      std::ranges::find_if(layouts, [&](std::uint64_t layout) { return has_place_for_each(layout, channels); });
  return found != layouts.end() ? *found : layouts.back();
}

std::vector<int> move_surrounds_to_the_sides(AVChannelLayout& layout) {
  if (layout.order != AV_CHANNEL_ORDER_NATIVE || !has_three_at_the_back(layout.u.mask)) return {};
  std::vector<int> order(layout.nb_channels);
  std::iota(order.begin(), order.end(), 0);
  const auto place_of = [&](std::uint64_t channel) {
    return order.begin() + std::popcount(layout.u.mask & (channel - 1));
  };
  std::rotate(place_of(AV_CH_BACK_LEFT), place_of(AV_CH_BACK_LEFT) + 2, place_of(AV_CH_SIDE_LEFT));
  layout.u.mask ^= kBackPair | kSidePair;
  return order;
}

}  // namespace whet
