#include "media/input/missing_parts.h"

#include "media/stills/file_parts.h"

namespace whet {
namespace {

using namespace std::string_view_literals;

// Other MP4s have an index, by which the demuxer notices; and phones append what is no box.
bool lacks_fragments(const ReadAt& read, std::uint64_t length) {
  using nodes::four_cc;
  std::uint64_t fragments = 0;
  std::uint64_t leaps = 0;
  std::uint64_t last_number = 0;
  bool awaits_samples = false;
  for (std::uint64_t at = 0; at < length;) {
    // A tree has only so many reads, and a day's recording has more fragments.
    nodes::Tree tree(read, nodes::quicktime::header);
    const std::optional<nodes::Node> box = tree.node_at(at, {});
    if (box && box->type == four_cc("moof")) {
      const std::uint64_t number = tree.number(tree.find(*box, {four_cc("mfhd")}).begin + 4, 4);
      if (fragments++ > 0 && number > last_number + 1) ++leaps;
      last_number = number;
      awaits_samples = true;
    }
    const bool runs_to_the_end = box && box->end - at == nodes::kEndOfAnyFile && box->type == four_cc("mdat");
    if (!box || (box->end > length && !runs_to_the_end)) return fragments > 0;
    if (box->type == four_cc("mdat")) awaits_samples = false;
    at = box->end;
  }
  // The numbers need only rise, but a writer that mostly counts by one always does.
  return awaits_samples || (leaps > 0 && 2 * leaps < fragments);
}

// One that was written to a pipe states no size.
bool is_shorter_than_stated(const ReadAt& read, std::uint64_t length) {
  for (std::uint64_t at = 0; read(at, 4) == "RIFF";) {
    const std::string stated = read(at + 4, 4);
    const std::uint64_t size = little_endian(as_bytes(stated));
    if (size == 0 || size == UINT32_MAX) return false;
    at += 8 + size;
    if (at > length) return true;
    at += size % 2;
  }
  return false;
}

std::string tail_of(const ReadAt& read, std::uint64_t length) {
  // More than a page of Ogg, or a packet of MPEG.
  constexpr std::uint64_t kBytes = 1 << 17;
  return read(length - std::min(length, kBytes), kBytes);
}

bool lacks_the_last_page(std::string_view tail) {
  constexpr std::size_t kHeaderBytes = 27;
  constexpr int kIsLast = 4;
  const std::size_t at = tail.rfind("OggS\0"sv);
  if (at == std::string_view::npos || tail.size() - at < kHeaderBytes) return true;
  const ByteSpan page = as_bytes(tail.substr(at));
  std::size_t size = kHeaderBytes + page[kHeaderBytes - 1];
  for (const std::uint8_t segment : part_of(page, kHeaderBytes, page[kHeaderBytes - 1])) size += segment;
  return size > page.size() || (page[5] & kIsLast) == 0;
}

// Each packet states its length. No coded picture holds a packet's start code, but audio may by chance.
bool ends_inside_a_packet(std::string_view tail) {
  constexpr std::string_view kVideoPacket = "\0\0\1\xe0"sv;
  const std::size_t at = tail.rfind(kVideoPacket);
  return at != std::string_view::npos && at + 6 + big_endian(part_of(as_bytes(tail), at + 4, 2)) > tail.size();
}

constexpr std::uint64_t kMostBytes = 1 << 28;  // that are read whole

bool reaches_part(const std::string& file, std::vector<FilePart> (*parts_of)(ByteSpan), std::string_view last) {
  const std::vector<FilePart> parts = parts_of(as_bytes(file));
  return !parts.empty() && parts.back().type == last;
}

// Something may have been appended to a whole one, so the end alone does not tell.
bool lacks_its_last_part(const ReadAt& read, std::uint64_t length, std::string_view ending,
                         std::vector<FilePart> (*parts_of)(ByteSpan), std::string_view last) {
  if (tail_of(read, length).ends_with(ending) || length > kMostBytes) return false;
  return !reaches_part(read(0, length), parts_of, last);
}

}  // namespace

bool has_missing_parts(const ReadAt& read, std::uint64_t length) {
  const std::string start = read(0, 12);
  if (start.size() < 12) return false;
  if (start.substr(4, 4) == "ftyp" || start.substr(4, 4) == "styp") return lacks_fragments(read, length);
  if (start.starts_with("RIFF")) return is_shorter_than_stated(read, length);
  if (start.starts_with("OggS")) return lacks_the_last_page(tail_of(read, length));
  if (start.starts_with("\0\0\1\xba"sv)) return ends_inside_a_packet(tail_of(read, length));
  if (start.starts_with("GIF8")) return lacks_its_last_part(read, length, "\0;"sv, gif_blocks, ";");
  if (start.starts_with("\x89PNG"))
    return lacks_its_last_part(read, length, "IEND\xae\x42\x60\x82", png_chunks, "IEND");
  return false;
}

bool is_past_a_gif(const ReadAt& read, std::uint64_t position) {
  return position <= kMostBytes && reaches_part(read(0, position), gif_blocks, ";");
}

}  // namespace whet
