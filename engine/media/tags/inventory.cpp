#include "media/tags/inventory.h"

#include <algorithm>

#include "core/text.h"
#include "media/stills/file_notes.h"
#include "media/stills/file_parts.h"

namespace whet {
namespace {

using nodes::four_cc;
using nodes::Node;
using nodes::Tree;

// An index of a day's frames is smaller.
constexpr std::uint64_t kMostMovieBytes = 256 << 20;
constexpr std::uint64_t kMostXmpBytes = 64 << 20;

bool has_type_among(const Node& node, std::initializer_list<std::string_view> types) {
  return std::ranges::count(types, node.type, four_cc) > 0;
}

std::string name_of_unknown(const Node& node) {
  std::string type(4, '\0');
  for (int i = 0; i < 4; ++i) type[i] = static_cast<char>(node.type >> (24 - 8 * i));
  return "a maker's data (" + readable_type(type) + ")";
}

void list_quicktime(const ReadAt& read, int video, TagInventory& inventory) {
  for (const Node& node : Tree(read, nodes::quicktime::header).children({})) {
    const std::uint64_t size = node.end - node.begin;
    if (node.type == four_cc("moov")) {
      const std::vector<TagBox> boxes = tag_boxes_in(read(node.begin, std::min(size, kMostMovieBytes)), video);
      inventory.boxes.insert(inventory.boxes.end(), boxes.begin(), boxes.end());
    } else if (node.type == four_cc("uuid") && size > kXmpUuid.size() &&
               read(node.begin, kXmpUuid.size()) == kXmpUuid) {
      if (size > kMostXmpBytes) {
        inventory.others.emplace_back("XMP, which is too large");
        continue;
      }
      inventory.boxes.push_back({.place = TagBox::Place::kXmp,
                                 .type = "XMP_",
                                 .content = read(node.begin + kXmpUuid.size(), size - kXmpUuid.size())});
    } else if (!has_type_among(node, {"ftyp", "styp", "mdat", "free", "skip", "wide", "junk", "moof", "mfra", "sidx",
                                      "ssix", "pdin", "prft", "pnot", "PICT"})) {
      // Past damage come bytes that only look like a box.
      if (read(node.end - 1, 1).empty()) return;
      inventory.others.push_back(name_of_unknown(node));
    }
  }
}

void list_avi(const ReadAt& read, TagInventory& inventory) {
  Tree tree(read, nodes::riff::header);
  const Node file = tree.find({}, {four_cc("AVI ")});
  for (const Node& parent : {file, tree.find(file, {four_cc("hdrl")})}) {
    for (const Node& node : tree.children(parent)) {
      if (read(node.end - 1, 1).empty()) break;
      if (node.type == four_cc("_PMX")) {
        inventory.others.emplace_back("XMP");
      } else if (!has_type_among(node, {"hdrl", "movi", "idx1", "INFO", "JUNK", "JUNQ", "PAD ", "avih", "strl", "odml",
                                        "IDIT", "vedt"})) {
        inventory.others.push_back(name_of_unknown(node));
      }
    }
  }
}

void list_matroska(const ReadAt& read, TagInventory& inventory) {
  using namespace nodes::matroska;
  constexpr std::uint32_t kChapters = 0x1043A770;
  constexpr std::uint32_t kEdition = 0x45B9;
  constexpr std::uint32_t kIsOrdered = 0x45DD;
  constexpr std::uint32_t kChapter = 0xB6;
  constexpr std::uint32_t kChapterId = 0x73C4;
  constexpr std::uint32_t kChapterName = 0x80;
  constexpr std::uint32_t kIsHidden = 0x98;
  constexpr std::uint32_t kInfo = 0x1549A966;
  constexpr std::uint32_t kPreviousFile = 0x3CB923;
  constexpr std::uint32_t kNextFile = 0x3EB923;
  Tree tree(read, header);
  const auto all = [&](const Node& parent, std::uint32_t type) {
    std::vector<Node> found = tree.children(parent);
    std::erase_if(found, [&](const Node& node) { return node.type != type; });
    return found;
  };
  const auto name_if = [&](bool holds, const char* name) {
    if (holds) inventory.others.emplace_back(name);
  };
  if (const std::optional<Node> info = find_section(tree, kInfo)) {
    name_if(!all(*info, kPreviousFile).empty() || !all(*info, kNextFile).empty(), "the links to other files");
  }
  const std::optional<Node> section = find_section(tree, kChapters);
  const std::vector<Node> editions = section ? all(*section, kEdition) : std::vector<Node>();
  if (editions.empty()) return;
  name_if(value(tree, editions.front(), kIsOrdered) != 0, "the ordered chapters' order of play");
  std::vector<std::uint64_t> ids;
  for (const Node& chapter : all(editions.front(), kChapter)) {
    ids.push_back(value(tree, chapter, kChapterId));
    name_if(!all(chapter, kChapter).empty(), "nested chapters");
    name_if(all(chapter, kChapterName).size() > 1, "the chapters' names in other languages");
    name_if(value(tree, chapter, kIsHidden) != 0, "the hiding of chapters");
  }
  inventory.chapters = ids.size();
  name_if(editions.size() > 1, "the chapters of further editions");
  for (const Node& edition : std::span(editions).subspan(1)) {
    for (const Node& chapter : all(edition, kChapter)) {
      const std::uint64_t id = value(tree, chapter, kChapterId);
      if (std::ranges::count(ids, id) == 0) inventory.foreign_chapters.push_back(static_cast<std::int64_t>(id));
    }
  }
}

// FFmpeg reads a GIF or an animated PNG as a clip, and none of its texts.
void list_animation(const ReadAt& read, TagInventory& inventory) {
  const std::string file = read(0, kMostMovieBytes);
  const FileNotes notes = notes_in(as_bytes(file));
  inventory.others = notes.others;
  for (const FileText& text : notes.texts) inventory.others.push_back(text.name());
  for (const FilePart& chunk : png_chunks(as_bytes(file))) {
    if (chunk.type == "eXIf" || has_at(chunk.data, 0, "Raw profile type exif")) inventory.others.emplace_back("EXIF");
    if (has_at(chunk.data, 0, "XML:com.adobe.xmp")) inventory.others.emplace_back("XMP");
  }
}

bool is_animated_png(std::string_view start) {
  return start.starts_with("\x89PNG") && start.substr(0, start.find("IDAT")).find("acTL") != std::string_view::npos;
}

}  // namespace

std::string readable_type(std::string_view type) {
  std::string text;
  for (const char byte : trimmed(type))
    text += byte == '\xa9' ? "©" : std::string(1, byte >= ' ' && byte <= '~' ? byte : '?');
  return text;
}

TagInventory take_inventory(const ReadAt& read, int video) {
  TagInventory inventory;
  const std::string start = read(0, 8);
  if (start.size() < 8) return inventory;
  if (start.starts_with("\x1a\x45\xdf\xa3")) {
    list_matroska(read, inventory);
  } else if (start.starts_with("GIF8") || is_animated_png(read(0, 1 << 16))) {
    list_animation(read, inventory);
  } else if (start.starts_with("RIFF")) {
    list_avi(read, inventory);
  } else if (has_type_among({four_cc(start.substr(4))}, {"ftyp", "moov", "mdat", "free", "skip", "wide", "pnot"})) {
    list_quicktime(read, video, inventory);
  }
  return inventory;
}

}  // namespace whet
