#include "media/input/crop_tags.h"

#include <algorithm>
#include <cmath>

namespace whet {
namespace {

using namespace nodes;

constexpr std::uint64_t kLongestSide = 1 << 20;

int side(std::uint64_t pixels) { return static_cast<int>(std::min(pixels, kLongestSide)); }
std::optional<CropTag> if_usable(const CropTag& tag) { return tag.is_usable() ? std::optional(tag) : std::nullopt; }

constexpr std::uint32_t kTracks = 0x1654AE6B;
constexpr std::uint32_t kTrackType = 0x83;
constexpr std::uint32_t kVideo = 0xE0;
constexpr std::uint32_t kPixelWidth = 0xB0;
constexpr std::uint32_t kPixelHeight = 0xBA;
constexpr std::uint32_t kCropBottom = 0x54AA;
constexpr std::uint32_t kCropTop = 0x54BB;
constexpr std::uint32_t kCropLeft = 0x54CC;
constexpr std::uint32_t kCropRight = 0x54DD;
constexpr std::uint64_t kVideoType = 1;

std::uint64_t id_of(Tree& tree, const Node& track) {
  const Node about = tree.find(track, {four_cc("tkhd")});
  const bool has_long_dates = tree.number(about.begin, 1) == 1;
  return exists(about) ? tree.number(about.begin + (has_long_dates ? 20 : 12), 4) : 0;
}

// The clean aperture is a size, and the offset of its centre from the picture's, all as fractions.
// Gives the margins before and after it along one axis, or negative ones if it lies outside.
std::pair<int, int> margins(Tree& tree, std::uint64_t size_at, int whole) {
  const auto fraction = [&](std::uint64_t at) {
    return static_cast<std::int32_t>(tree.number(at, 4)) / std::max(static_cast<double>(tree.number(at + 4, 4)), 1.0);
  };
  const double size = std::round(fraction(size_at));
  const double before = std::floor((whole - size) / 2 + fraction(size_at + 16));
  if (size < 1 || before < 0 || before + size > whole) return {-1, -1};
  return {static_cast<int>(before), whole - static_cast<int>(before + size)};
}

std::optional<CropTag> crop_of(Tree& tree, const Node& track) {
  constexpr int kListHeader = 8;
  constexpr int kSizeAt = 24;
  constexpr int kFixedFields = 78;
  const Node list = tree.find(track, {four_cc("mdia"), four_cc("minf"), four_cc("stbl"), four_cc("stsd")});
  const std::optional<Node> entry = tree.node_at(list.begin + kListHeader, list);
  if (!entry) return std::nullopt;
  const Node extensions{.begin = entry->begin + kFixedFields, .end = entry->end};
  const Node aperture = tree.find(extensions, {four_cc("clap")});
  if (aperture.end - aperture.begin < 32) return std::nullopt;
  const int width = side(tree.number(entry->begin + kSizeAt, 2));
  const int height = side(tree.number(entry->begin + kSizeAt + 2, 2));
  const auto [left, right] = margins(tree, aperture.begin, width);
  const auto [top, bottom] = margins(tree, aperture.begin + 8, height);
  return if_usable({width, height, left, top, right, bottom, exists(tree.find(extensions, {four_cc("pasp")}))});
}

}  // namespace

bool CropTag::is_usable() const {
  const auto fits = [](std::int64_t before, std::int64_t after, int whole) {
    return before >= 0 && after >= 0 && before + after < whole;
  };
  return fits(left, right, width) && fits(top, bottom, height) && std::max({left, top, right, bottom}) > 0;
}

std::optional<CropTag> matroska_crop(const ReadAt& read, int ordinal) {
  using namespace nodes::matroska;
  Tree tree(read, header);
  const std::optional<Node> tracks = find_section(tree, kTracks);
  if (!tracks) return std::nullopt;
  for (const Node& track : tree.children(*tracks)) {
    if (value(tree, track, kTrackType) != kVideoType || ordinal-- > 0) continue;
    const Node video = tree.find(track, {kVideo});
    const auto pixels = [&](std::uint32_t type) { return side(value(tree, video, type)); };
    return if_usable({pixels(kPixelWidth), pixels(kPixelHeight), pixels(kCropLeft), pixels(kCropTop),
                      pixels(kCropRight), pixels(kCropBottom)});
  }
  return std::nullopt;
}

std::optional<CropTag> quicktime_crop(const ReadAt& read, std::uint32_t track_id) {
  Tree tree(read, nodes::quicktime::header);
  for (const Node& track : tree.children(tree.find({}, {four_cc("moov")}))) {
    if (track.type == four_cc("trak") && id_of(tree, track) == track_id) {
      return crop_of(tree, track);
    }
  }
  return std::nullopt;
}

}  // namespace whet
