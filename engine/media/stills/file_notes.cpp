#include "media/stills/file_notes.h"

extern "C" {
#include <libavutil/md5.h>
}

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/text.h"
#include "core/utf8.h"
#include "media/stills/extra_pictures.h"
#include "media/stills/file_parts.h"

namespace whet {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kComment = "Comment";
constexpr std::string_view kCredentials = "the Content Credentials";
constexpr std::string_view kXmpLabel = "http://ns.adobe.com/xap/1.0/\0"sv;
constexpr std::string_view kExtensionLabel = "http://ns.adobe.com/xmp/extension/\0"sv;
constexpr std::string_view kPhotoshopLabel = "Photoshop 3.0\0"sv;
constexpr std::size_t kDigestBytes = 32;
constexpr std::size_t kMostSegmentBytes = 65'533;

bool begins_with_any(std::string_view text, std::initializer_list<std::string_view> beginnings) {
  return std::ranges::any_of(beginnings, [&](std::string_view beginning) { return text.starts_with(beginning); });
}

std::string unknown_part(std::string_view type) {
  const auto end = std::ranges::find_if(type, [](char letter) { return letter < ' ' || letter > '~'; });
  return fmt::format("a program's own data ({})", printable(trimmed({type.begin(), end}), 24));
}

std::string from_latin1(std::string_view text) {
  std::u32string characters;
  for (const char byte : text) characters += static_cast<std::uint8_t>(byte);
  return encode_utf8(characters);
}

void add_comment(std::string_view text, FileNotes& notes) {
  text = text.substr(0, text.find_last_not_of('\0') + 1);
  // These tell of the old encoding.
  if (text.empty() || begins_with_any(text, {"Lavc", "CS=ITU601", "CREATOR: gd-jpeg"})) return;
  notes.texts.push_back({.key = std::string(kComment), .text = std::string(text)});
}

void note_trailer(ByteSpan trailer, FileNotes& notes) {
  if (as_text(trailer).find_first_not_of("\0\xFF\r\n "sv) != std::string_view::npos) {
    notes.others.emplace_back("the data after the picture's end");
  }
}

void list_jpeg(ByteSpan file, FileNotes& notes) {
  constexpr int kFirstApplication = 0xE0;
  constexpr int kLastApplication = 0xEF;
  std::string resources;
  for (const FilePart& segment : jpeg_segments(file)) {
    const std::string_view data = as_text(segment.data);
    const int marker = static_cast<std::uint8_t>(segment.type.front());
    if (segment.type == "\xFE") add_comment(data, notes);
    if (marker < kFirstApplication || marker > kLastApplication) continue;
    if (data.starts_with(kPhotoshopLabel)) {
      resources += data.substr(kPhotoshopLabel.size());
    } else if (data.starts_with("JP") && contains(segment.data, "jumb")) {
      notes.others.emplace_back(kCredentials);
    } else if (!begins_with_any(data, {"JFIF", "JFXX", "AVI1", "Exif", kXmpLabel, kExtensionLabel, "ICC_PROFILE", "MPF",
                                       "Adobe\0"sv, "urn:iso:std:iso:ts:21496"})) {
      notes.others.push_back(unknown_part(fmt::format("APP{} {}", marker - kFirstApplication, data.substr(0, 16))));
    }
  }
  std::ranges::move(photoshop_resource_names(as_bytes(resources)), std::back_inserter(notes.others));
  // Further pictures are named by what they are.
  if (indexed_pictures(file).empty() && extra_pictures(file).empty()) {
    note_trailer(part_of(file, jpeg_end(file).value_or(file.size())), notes);
  }
}

void add_png_text(const FilePart& chunk, FileNotes& notes) {
  const std::vector<std::string_view> fields = split(as_text(chunk.data).substr(0, 1024), '\0');
  const std::string_view key = fields.front();
  if (fields.size() < 2 || begins_with_any(key, {"XML:com.adobe.xmp", "Raw profile type exif", "Raw profile type APP1",
                                                 "Raw profile type iptc", "Raw profile type xmp"})) {
    return;
  }
  FileText text{.key = from_latin1(key), .png_chunk = chunk.whole};
  const std::string_view rest = as_text(part_of(chunk.data, key.size() + 1));
  if (chunk.type == "tEXt") text.text = from_latin1(rest);
  // After two flags come a language and the keyword in that language.
  if (chunk.type == "iTXt" && rest.starts_with('\0')) {
    const std::size_t language_end = rest.find('\0', 2);
    const std::size_t end = language_end != std::string_view::npos ? rest.find('\0', language_end + 1) : language_end;
    if (end != std::string_view::npos) text.text = rest.substr(end + 1);
  }
  // Any other block of tags may hold a preview.
  if (key.starts_with("Raw profile type")) {
    notes.others.push_back(text.name());
  } else {
    notes.texts.push_back(std::move(text));
  }
}

void list_png(ByteSpan file, FileNotes& notes) {
  for (const FilePart& chunk : png_chunks(file)) {
    if (begins_with_any(chunk.type, {"tEXt", "zTXt", "iTXt"})) {
      add_png_text(chunk, notes);
    } else if (chunk.type == "caBX") {
      notes.others.emplace_back(kCredentials);
    } else if (chunk.type == "IEND") {
      note_trailer(part_of(file, chunk.whole.data() - file.data() + chunk.whole.size()), notes);
    } else if (!begins_with_any(chunk.type, {"IHDR", "PLTE", "IDAT", "tRNS", "gAMA", "cHRM", "sRGB", "iCCP", "cICP",
                                             "pHYs", "eXIf", "acTL", "fcTL", "fdAT",
                                             // Hints for decoding and showing the old file.
                                             "sBIT", "bKGD", "hIST", "sPLT", "tIME", "iDOT", "orNT"})) {
      notes.others.push_back(unknown_part(chunk.type));
    }
  }
}

void list_webp(ByteSpan file, FileNotes& notes) {
  for (const FilePart& chunk : webp_chunks(file)) {
    if (!begins_with_any(chunk.type, {"VP8", "ALPH", "ANIM", "ANMF", "ICCP", "EXIF", "XMP "})) {
      notes.others.push_back(unknown_part(chunk.type));
    }
  }
}

void list_gif(ByteSpan file, FileNotes& notes) {
  for (const FilePart& block : gif_blocks(file)) {
    const std::string_view label = as_text(part_of(block.data, 1, 11));
    if (block.type == "!\xFE") {
      std::string text;
      for (ByteSpan rest = block.data; !rest.empty(); rest = part_of(rest, 1 + rest[0]))
        text += as_text(part_of(rest, 1, rest[0]));
      add_comment(text, notes);
    } else if (block.type == "!\xFF" && !begins_with_any(label, {"NETSCAPE", "ANIMEXTS", "ImageMagick"})) {
      notes.others.push_back(label.starts_with("XMP") ? "XMP" : unknown_part(label));
    }
  }
}

std::string jpeg_segment(char marker, std::string_view data) {
  return std::string{'\xFF', marker} + big_endian_text(2 + data.size(), 2).append(data);
}

// After JFIF's and EXIF's, which readers expect first.
void insert_segments(ByteVector& jpeg, std::string_view segments) {
  std::ptrdiff_t at = 2;
  for (const FilePart& segment : jpeg_segments(jpeg)) {
    if (segment.type == "\xE0" || segment.type == "\xE1")
      at = segment.whole.data() - jpeg.data() + std::ssize(segment.whole);
  }
  jpeg.insert(jpeg.begin() + at, segments.begin(), segments.end());
}

// FFmpeg's own would pass for the picture's comment.
void remove_comment(ByteVector& jpeg) {
  const std::vector<FilePart> segments = jpeg_segments(jpeg);
  const auto comment = std::ranges::find(segments, "\xFE", &FilePart::type);
  if (comment == segments.end()) return;
  const auto first = jpeg.begin() + (comment->whole.data() - jpeg.data());
  jpeg.erase(first, first + std::ssize(comment->whole));
}

std::string png_text_chunk(const FileText& text) {
  if (!text.png_chunk.empty()) return std::string(as_text(text.png_chunk));
  const std::string& words = *text.text;
  const bool is_unicode = from_latin1(words) != words && encode_utf8(decode_utf8(words)) == words;
  return png_chunk_of(is_unicode ? "iTXt" : "tEXt", text.key + std::string(is_unicode ? 5 : 1, '\0') + words);
}

}  // namespace

std::string FileText::name() const {
  return key == kComment ? "the comment" : fmt::format("the text '{}'", printable(key));
}

FileNotes notes_in(ByteSpan file) {
  FileNotes notes;
  if (has_at(file, 0, "\xFF\xD8")) list_jpeg(file, notes);
  list_png(file, notes);
  list_webp(file, notes);
  list_gif(file, notes);
  return notes;
}

std::vector<std::string> photoshop_resource_names(ByteSpan resources) {
  // The resolution, IPTC and its digest, JPEG's quality, thumbnails, the profile, the version, EXIF and XMP.
  constexpr auto kKeptOrStale =
      std::to_array<std::uint32_t>({0x3ED, 0x404, 0x425, 0x406, 0x409, 0x40C, 0x40F, 0x421, 0x422, 0x423, 0x424});
  std::vector<std::string> names;
  while (has_at(resources, 0, "8BIM")) {
    const std::uint32_t id = big_endian(part_of(resources, 4, 2));
    // Its name and its data are each padded to an even length.
    const std::size_t size_at = 6 + (big_endian(part_of(resources, 6, 1)) + 2) / 2 * 2;
    const std::size_t size = big_endian(part_of(resources, size_at, 4));
    const char* name = id >= 2000 && id < 3000 ? "Photoshop's paths" : "Photoshop's guides and settings";
    if (std::ranges::count(kKeptOrStale, id) == 0 && std::ranges::count(names, name) == 0) names.emplace_back(name);
    resources = part_of(resources, size_at + 4 + size + size % 2);
  }
  return names;
}

std::vector<std::string> add_texts(ByteVector& written, std::span<const FileText> texts) {
  const std::vector<FilePart> chunks = png_chunks(written);
  const bool is_jpeg = has_at(written, 0, "\xFF\xD8");
  std::vector<std::string> left_out;
  std::string added;
  for (const FileText& text : texts) {
    if (!chunks.empty()) {
      added += png_text_chunk(text);
    } else if (is_jpeg && text.key == kComment && text.text && text.text->size() <= kMostSegmentBytes) {
      added += jpeg_segment('\xFE', *text.text);
    } else {
      left_out.push_back(text.name());
    }
  }
  if (added.empty()) return left_out;
  if (is_jpeg) {
    remove_comment(written);
    insert_segments(written, added);
  } else {
    // Before the pixels, since some readers stop there.
    const ByteSpan header = chunks.front().whole;
    written.insert(written.begin() + (header.data() - written.data()) + std::ssize(header), added.begin(), added.end());
  }
  return left_out;
}

// Each segment states the digest, the whole length, and its own offset.
std::string extended_xmp_in(ByteSpan jpeg) {
  constexpr std::size_t kOffsetAt = kExtensionLabel.size() + kDigestBytes + 4;
  std::vector<ByteSpan> pieces;
  for (const FilePart& segment : jpeg_segments(jpeg)) {
    if (has_at(segment.data, 0, kExtensionLabel)) pieces.push_back(part_of(segment.data, kOffsetAt));
  }
  std::ranges::stable_sort(pieces, {}, [](ByteSpan piece) { return big_endian(part_of(piece, 0, 4)); });
  std::string extension;
  for (const ByteSpan piece : pieces) extension += as_text(part_of(piece, 4));
  return extension;
}

std::string extended_xmp_digest(std::string_view extension) {
  std::array<std::uint8_t, kDigestBytes / 2> sum{};
  av_md5_sum(sum.data(), as_bytes(extension).data(), extension.size());
  std::string digest;
  for (const std::uint8_t byte : sum) digest += fmt::format("{:02X}", byte);
  return digest;
}

void add_jpeg_xmp(ByteVector& jpeg, std::string_view packet, std::string_view extension) {
  constexpr std::size_t kPieceBytes = 65'000;
  std::string segments = jpeg_segment('\xE1', std::string(kXmpLabel).append(packet));
  const std::string header =
      std::string(kExtensionLabel) + extended_xmp_digest(extension) + big_endian_text(extension.size(), 4);
  for (std::size_t at = 0; at < extension.size(); at += kPieceBytes) {
    segments += jpeg_segment('\xE1', (header + big_endian_text(at, 4)).append(extension.substr(at, kPieceBytes)));
  }
  insert_segments(jpeg, segments);
}

}  // namespace whet
