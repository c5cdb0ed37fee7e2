#include "media/input/crop_tags.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <string_view>
#include <vector>

namespace whet {
namespace {

// Larger than any file or picture, and small enough that sums of them cannot overflow.
constexpr std::uint64_t kEndOfAnyFile = std::uint64_t{1} << 60;
constexpr std::uint64_t kLongestSide = 1 << 20;

constexpr std::uint32_t big_endian(std::string_view bytes) {
  std::uint32_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<std::uint8_t>(byte);
  return value;
}

// An element of Matroska or a box of QuickTime, with the place of its content.
struct Node {
  std::uint32_t type = 0;
  std::uint64_t begin = 0;
  std::uint64_t end = kEndOfAnyFile;
};

// Both formats are trees of such nodes, and differ only in how a node's header is spelled.
class Tree {
 public:
  using Header = std::optional<Node> (*)(Tree& tree, std::uint64_t offset);

  Tree(const ReadAt& read, Header header) : read_(read), header_(header) {}

  // Big-endian, of up to eight bytes. 0 where the bytes are missing, which is no valid header in either format.
  std::uint64_t number(std::uint64_t offset, std::uint64_t size) {
    if (size > 8 || reads_left_ == 0) return 0;
    --reads_left_;
    const std::string bytes = read_(offset, size);
    if (bytes.size() != size) return 0;
    const std::size_t half = size / 2;
    return std::uint64_t{big_endian(bytes.substr(0, half))} << 8 * (size - half) | big_endian(bytes.substr(half));
  }

  std::optional<Node> node_at(std::uint64_t offset, const Node& parent) {
    std::optional<Node> node = offset < parent.end ? header_(*this, offset) : std::nullopt;
    if (!node || node->begin > parent.end) return std::nullopt;
    node->end = std::min(node->end, parent.end);
    return node;
  }

  // The children up to the first of type `last`.
  std::vector<Node> children(const Node& parent, std::uint32_t last = 0) {
    std::vector<Node> nodes;
    for (auto node = node_at(parent.begin, parent); node; node = node_at(node->end, parent)) {
      nodes.push_back(*node);
      if (node->type == last) break;
    }
    return nodes;
  }

  // The first node down that path of types. Failing that, an empty one.
  Node find(Node node, std::initializer_list<std::uint32_t> path) {
    for (const std::uint32_t type : path) {
      const std::vector<Node> nodes = children(node, type);
      if (nodes.empty() || nodes.back().type != type) return {.end = 0};
      node = nodes.back();
    }
    return node;
  }

 private:
  const ReadAt& read_;
  Header header_;
  int reads_left_ = 100'000;  // A hostile file may be nothing but headers.
};

bool exists(const Node& node) { return node.type != 0; }
int side(std::uint64_t pixels) { return static_cast<int>(std::min(pixels, kLongestSide)); }
std::optional<CropTag> if_usable(const CropTag& tag) { return tag.is_usable() ? std::optional(tag) : std::nullopt; }

namespace matroska {

constexpr std::uint32_t kSegment = 0x18538067;
constexpr std::uint32_t kSeekHead = 0x114D9B74;
constexpr std::uint32_t kSeekId = 0x53AB;
constexpr std::uint32_t kSeekPosition = 0x53AC;
constexpr std::uint32_t kCluster = 0x1F43B675;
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

// A type and a size, each with its length told by its leading zeros.
std::optional<Node> header(Tree& tree, std::uint64_t offset) {
  const auto length_at = [&](std::uint64_t at) {
    return std::countl_zero(static_cast<std::uint8_t>(tree.number(at, 1))) + 1;
  };
  const int type_length = length_at(offset);
  const int size_length = length_at(offset + type_length);
  if (type_length > 4 || size_length > 8) return std::nullopt;
  const std::uint64_t unknown = (std::uint64_t{1} << 7 * size_length) - 1;
  const std::uint64_t size = tree.number(offset + type_length, size_length) & unknown;
  const std::uint64_t begin = offset + type_length + size_length;
  return Node{static_cast<std::uint32_t>(tree.number(offset, type_length)), begin,
              size == unknown ? std::max(begin, kEndOfAnyFile) : begin + size};
}

std::uint64_t value(Tree& tree, const Node& parent, std::uint32_t type) {
  const Node node = tree.find(parent, {type});
  return tree.number(node.begin, node.end - node.begin);
}

std::optional<Node> listed_in(Tree& tree, const Node& index, const Node& segment, std::uint32_t type) {
  for (const Node& entry : tree.children(index)) {
    if (value(tree, entry, kSeekId) != type) continue;
    const auto node = tree.node_at(segment.begin + std::min(value(tree, entry, kSeekPosition), kEndOfAnyFile), segment);
    if (node && node->type == type) return node;
  }
  return std::nullopt;
}

// An editor that adds a tag to a finished file moves the tracks to its end, and perhaps the index too.
std::optional<Node> find_tracks(Tree& tree) {
  const Node segment = tree.find({}, {kSegment});
  const std::vector<Node> front = tree.children(segment, kCluster);
  if (const auto tracks = std::ranges::find(front, kTracks, &Node::type); tracks != front.end()) return *tracks;
  const auto index = std::ranges::find(front, kSeekHead, &Node::type);
  if (index == front.end()) return std::nullopt;
  if (const auto tracks = listed_in(tree, *index, segment, kTracks)) return tracks;
  const auto second_index = listed_in(tree, *index, segment, kSeekHead);
  return second_index ? listed_in(tree, *second_index, segment, kTracks) : std::nullopt;
}

}  // namespace matroska

namespace quicktime {

std::optional<Node> header(Tree& tree, std::uint64_t offset) {
  const auto type = static_cast<std::uint32_t>(tree.number(offset + 4, 4));
  std::uint64_t size = tree.number(offset, 4);
  const std::uint64_t length = size == 1 ? 16 : 8;
  // 0 means the rest of the file, and 1 that a longer size follows.
  if (size <= 1) size = size == 0 ? kEndOfAnyFile : std::min(tree.number(offset + 8, 8), kEndOfAnyFile);
  if (type == 0 || size < length) return std::nullopt;
  return Node{type, offset + length, offset + size};
}

std::uint64_t id_of(Tree& tree, const Node& track) {
  const Node about = tree.find(track, {big_endian("tkhd")});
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
  const Node list = tree.find(track, {big_endian("mdia"), big_endian("minf"), big_endian("stbl"), big_endian("stsd")});
  const std::optional<Node> entry = tree.node_at(list.begin + kListHeader, list);
  if (!entry) return std::nullopt;
  const Node extensions{.begin = entry->begin + kFixedFields, .end = entry->end};
  const Node aperture = tree.find(extensions, {big_endian("clap")});
  if (aperture.end - aperture.begin < 32) return std::nullopt;
  const int width = side(tree.number(entry->begin + kSizeAt, 2));
  const int height = side(tree.number(entry->begin + kSizeAt + 2, 2));
  const auto [left, right] = margins(tree, aperture.begin, width);
  const auto [top, bottom] = margins(tree, aperture.begin + 8, height);
  return if_usable({width, height, left, top, right, bottom, exists(tree.find(extensions, {big_endian("pasp")}))});
}

}  // namespace quicktime
}  // namespace

bool CropTag::is_usable() const {
  const auto fits = [](std::int64_t before, std::int64_t after, int whole) {
    return before >= 0 && after >= 0 && before + after < whole;
  };
  return fits(left, right, width) && fits(top, bottom, height) && std::max({left, top, right, bottom}) > 0;
}

std::optional<CropTag> matroska_crop(const ReadAt& read, int ordinal) {
  using namespace matroska;
  Tree tree(read, header);
  const std::optional<Node> tracks = find_tracks(tree);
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
  Tree tree(read, quicktime::header);
  for (const Node& track : tree.children(tree.find({}, {big_endian("moov")}))) {
    if (track.type == big_endian("trak") && quicktime::id_of(tree, track) == track_id) {
      return quicktime::crop_of(tree, track);
    }
  }
  return std::nullopt;
}

}  // namespace whet
