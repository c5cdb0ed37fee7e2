// Walks the elements of Matroska, the boxes of QuickTime and the chunks of AVI, for what FFmpeg does not pass on.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace whet {

// Up to `size` bytes of the file, or fewer where they cannot be had.
using ReadAt = std::function<std::string(std::uint64_t offset, std::size_t size)>;

namespace nodes {

// Larger than any file, and small enough that sums of them cannot overflow.
inline constexpr std::uint64_t kEndOfAnyFile = std::uint64_t{1} << 60;

// Up to four bytes as a big-endian number.
constexpr std::uint32_t four_cc(std::string_view bytes) {
  std::uint32_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<std::uint8_t>(byte);
  return value;
}

// An element, a box or a chunk, with the place of its content.
struct Node {
  std::uint32_t type = 0;
  std::uint64_t begin = 0;
  std::uint64_t end = kEndOfAnyFile;
};

// All three formats are trees of such nodes, and differ only in how a node's header is spelled.
class Tree {
 public:
  using Header = std::optional<Node> (*)(Tree& tree, std::uint64_t offset);

  Tree(const ReadAt& read, Header header) : read_(read), header_(header) {}

  // Big-endian, of up to eight bytes. 0 where the bytes are missing, which is no valid header in any format.
  std::uint64_t number(std::uint64_t offset, std::uint64_t size) {
    if (size > 8 || reads_left_ == 0) return 0;
    --reads_left_;
    const std::string bytes = read_(offset, size);
    if (bytes.size() != size) return 0;
    const std::size_t half = size / 2;
    return std::uint64_t{four_cc(bytes.substr(0, half))} << 8 * (size - half) | four_cc(bytes.substr(half));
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

inline bool exists(const Node& node) { return node.type != 0; }

namespace matroska {

inline constexpr std::uint32_t kSegment = 0x18538067;
inline constexpr std::uint32_t kSeekHead = 0x114D9B74;
inline constexpr std::uint32_t kSeekId = 0x53AB;
inline constexpr std::uint32_t kSeekPosition = 0x53AC;
inline constexpr std::uint32_t kCluster = 0x1F43B675;

// A type and a size, each with its length told by its leading zeros.
inline std::optional<Node> header(Tree& tree, std::uint64_t offset) {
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

inline std::uint64_t value(Tree& tree, const Node& parent, std::uint32_t type) {
  const Node node = tree.find(parent, {type});
  return tree.number(node.begin, node.end - node.begin);
}

inline std::optional<Node> listed_in(Tree& tree, const Node& index, const Node& segment, std::uint32_t type) {
  for (const Node& entry : tree.children(index)) {
    if (value(tree, entry, kSeekId) != type) continue;
    const auto node = tree.node_at(segment.begin + std::min(value(tree, entry, kSeekPosition), kEndOfAnyFile), segment);
    if (node && node->type == type) return node;
  }
  return std::nullopt;
}

// An editor that adds a tag to a finished file moves that section to its end, and perhaps the index too.
inline std::optional<Node> find_section(Tree& tree, std::uint32_t type) {
  const Node segment = tree.find({}, {kSegment});
  const std::vector<Node> front = tree.children(segment, kCluster);
  if (const auto section = std::ranges::find(front, type, &Node::type); section != front.end()) return *section;
  const auto index = std::ranges::find(front, kSeekHead, &Node::type);
  if (index == front.end()) return std::nullopt;
  if (const auto section = listed_in(tree, *index, segment, type)) return section;
  const auto second_index = listed_in(tree, *index, segment, kSeekHead);
  return second_index ? listed_in(tree, *second_index, segment, type) : std::nullopt;
}

}  // namespace matroska

namespace quicktime {

inline std::optional<Node> header(Tree& tree, std::uint64_t offset) {
  const auto type = static_cast<std::uint32_t>(tree.number(offset + 4, 4));
  std::uint64_t size = tree.number(offset, 4);
  const std::uint64_t length = size == 1 ? 16 : 8;
  // 0 means the rest of the file, and 1 that a longer size follows.
  if (size <= 1) size = size == 0 ? kEndOfAnyFile : std::min(tree.number(offset + 8, 8), kEndOfAnyFile);
  if (type == 0 || size < length) return std::nullopt;
  return Node{type, offset + length, offset + size};
}

}  // namespace quicktime

namespace riff {

// A list goes by the type of its content.
inline std::optional<Node> header(Tree& tree, std::uint64_t offset) {
  auto type = static_cast<std::uint32_t>(tree.number(offset, 4));
  const std::uint64_t size = __builtin_bswap32(static_cast<std::uint32_t>(tree.number(offset + 4, 4)));
  const bool is_list = type == four_cc("RIFF") || type == four_cc("LIST");
  if (is_list) type = static_cast<std::uint32_t>(tree.number(offset + 8, 4));
  if (type == 0 || (is_list && size < 4)) return std::nullopt;
  return Node{type, offset + (is_list ? 12 : 8), offset + 8 + size + size % 2};
}

}  // namespace riff
}  // namespace nodes
}  // namespace whet
