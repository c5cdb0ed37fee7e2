#include "media/stills/extra_pictures.h"

#include <algorithm>
#include <array>

namespace whet {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kGainMap = "HDR gain map";
constexpr std::string_view kDepthMap = "depth map";
constexpr std::string_view kMattes = "portrait matte";
constexpr std::string_view kClip = "motion clip";
constexpr std::string_view kUnknown = "second picture (a gain map, a depth map or another view)";

struct Sign {
  std::string_view text;
  std::string_view name;
};

// The types of HEIF's auxiliary images, which Apple also writes into a JPEG's further pictures, and Google's XMP.
constexpr auto kSigns = std::to_array<Sign>({{":aux:hdrgainmap", kGainMap},
                                             {"ns.adobe.com/hdr-gain-map", kGainMap},
                                             {"ns.apple.com/HDRGainMap", kGainMap},
                                             {"urn:iso:std:iso:ts:21496:-1", kGainMap},
                                             {"urn:mpeg:hevc:2015:auxid:2", kDepthMap},
                                             {":auxiliary:depth", kDepthMap},
                                             {"ns.apple.com/depthData", kDepthMap},
                                             {"ns.google.com/photos/dd/1.0/depthmap", kDepthMap},
                                             {":aux:portraiteffectsmatte", kMattes},
                                             {":aux:semantic", kMattes}});

class Findings {
 public:
  void add(std::string_view name) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  bool add_signs_in(ByteSpan headers) {
    bool any = false;
    for (const Sign& sign : kSigns) {
      if (!contains(headers, sign.text)) continue;
      add(sign.name);
      any = true;
    }
    return any;
  }

  std::vector<std::string_view> names;
};

// Calls visit(marker, data) for each segment before the first scan, and returns all those bytes.
ByteSpan walk_jpeg_headers(ByteSpan file, const auto& visit) {
  constexpr std::uint8_t kStartOfScan = 0xDA;
  std::size_t at = 2;
  while (at + 4 <= file.size() && file[at] == 0xFF && file[at + 1] != kStartOfScan) {
    if (file[at + 1] == 0xFF) {
      ++at;
      continue;
    }
    const std::size_t length = std::max(big_endian(file.subspan(at + 2, 2)), 2U);
    visit(file[at + 1], part_of(file, at + 4, length - 2));
    at += 2 + length;
  }
  return part_of(file, 0, at);
}

ByteSpan jpeg_headers(ByteSpan file) {
  return walk_jpeg_headers(file, [](std::uint8_t, ByteSpan) {});
}

// The index of the Multi-Picture Format is a TIFF directory, and its offsets count from that header.
std::vector<IndexedPicture> read_index(ByteSpan index, std::size_t position) {
  constexpr std::uint32_t kEntriesTag = 0xB002;
  constexpr std::size_t kTagBytes = 12;
  constexpr std::size_t kEntryBytes = 16;
  constexpr std::size_t kMostPictures = 64;
  constexpr std::uint32_t kPreviewClass = 1;
  const auto number = [&, little = has_at(index, 0, "II")](std::size_t at, std::size_t size) -> std::size_t {
    return (little ? little_endian : big_endian)(part_of(index, at, size));
  };
  std::vector<IndexedPicture> pictures;
  const std::size_t directory = number(4, 4);
  const std::size_t end = std::min(directory + 2 + kTagBytes * number(directory, 2), index.size());
  for (std::size_t tag = directory + 2; tag < end; tag += kTagBytes) {
    if (number(tag, 2) != kEntriesTag) continue;
    for (std::size_t i = 1; i < std::min(number(tag + 4, 4) / kEntryBytes, kMostPictures); ++i) {
      const std::size_t entry = number(tag + 8, 4) + i * kEntryBytes;
      const bool is_preview = (number(entry, 4) >> 16 & 0xFF) == kPreviewClass;
      if (const std::size_t offset = number(entry + 8, 4))
        pictures.push_back({.start = position + offset, .is_preview = is_preview});
    }
    break;
  }
  return pictures;
}

// An editor may keep the first picture's headers and drop what they point to, so only what is there counts.
void look_into_jpeg(ByteSpan file, Findings& findings) {
  for (const auto& [start, is_preview] : indexed_pictures(file)) {
    const ByteSpan picture = part_of(file, start);
    if (is_preview || !has_at(picture, 0, "\xFF\xD8")) continue;
    if (!findings.add_signs_in(jpeg_headers(picture))) findings.add(kUnknown);
  }
  const ByteSpan headers = jpeg_headers(file);
  if (contains(headers, "GDepth:Data")) findings.add(kDepthMap);
  // Coded data never holds this marker, so whatever follows it was appended.
  const ByteSpan scans = part_of(file, headers.size());
  const ByteSpan trailer = part_of(scans, as_text(scans).find("\xFF\xD9"));
  if (trailer.size() <= 2) return;
  if (contains(headers, "photos/dd/1.0/depthmap") || contains(trailer, "DepthMap_")) findings.add(kDepthMap);
  const bool announces_clip =
      contains(headers, "MotionPhoto") || contains(headers, "MicroVideo") || contains(trailer, "MotionPhoto_Data");
  if (announces_clip && contains(trailer, "ftyp")) findings.add(kClip);
}

// Calls visit(type, data) for each of the boxes.
void walk_boxes(ByteSpan boxes, const auto& visit) {
  while (boxes.size() >= 8) {
    std::uint64_t size = big_endian(boxes.first(4));
    const std::size_t header = size == 1 ? 16 : 8;
    if (size == 1) size = std::uint64_t{big_endian(part_of(boxes, 8, 4))} << 32 | big_endian(part_of(boxes, 12, 4));
    if (size == 0) size = boxes.size();
    if (size < header) return;
    visit(as_text(boxes.subspan(4, 4)), part_of(boxes, header, size - header));
    boxes = part_of(boxes, size);
  }
}

void look_into_heif(ByteSpan file, Findings& findings) {
  constexpr std::size_t kVersionAndFlags = 4;
  walk_boxes(file, [&](std::string_view type, ByteSpan data) {
    if (type == "mpvd") findings.add(kClip);
    if (type != "meta") return;
    walk_boxes(part_of(data, kVersionAndFlags), [&](std::string_view part, ByteSpan content) {
      if (part == "iprp") findings.add_signs_in(content);
      // ISO 21496-1's gain map is an item of this type.
      if (part == "iinf" && contains(content, "\0\0tmap"sv)) findings.add(kGainMap);
    });
  });
}

}  // namespace

std::vector<IndexedPicture> indexed_pictures(ByteSpan jpeg) {
  constexpr std::uint8_t kApp2 = 0xE2;
  ByteSpan index;
  walk_jpeg_headers(jpeg, [&](std::uint8_t marker, ByteSpan data) {
    if (marker == kApp2 && has_at(data, 0, "MPF\0"sv)) index = data.subspan(4);
  });
  return index.empty() ? std::vector<IndexedPicture>() : read_index(index, index.data() - jpeg.data());
}

std::vector<std::string_view> extra_pictures(ByteSpan file) {
  Findings findings;
  if (has_at(file, 0, "\xFF\xD8")) {
    look_into_jpeg(file, findings);
  } else if (has_at(file, 4, "ftyp")) {
    look_into_heif(file, findings);
  }
  return std::move(findings.names);
}

}  // namespace whet
