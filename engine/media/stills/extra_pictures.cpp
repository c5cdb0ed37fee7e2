#include "media/stills/extra_pictures.h"

#include <algorithm>
#include <array>

#include "media/stills/file_parts.h"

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
  const ByteSpan trailer = part_of(file, jpeg_end(file).value_or(file.size()));
  if (trailer.empty()) return;
  if (contains(headers, "photos/dd/1.0/depthmap") || contains(trailer, "DepthMap_")) findings.add(kDepthMap);
  const bool announces_clip =
      contains(headers, "MotionPhoto") || contains(headers, "MicroVideo") || contains(trailer, "MotionPhoto_Data");
  if (announces_clip && contains(trailer, "ftyp")) findings.add(kClip);
}

void look_into_heif(ByteSpan file, Findings& findings) {
  constexpr std::size_t kVersionAndFlags = 4;
  for (const FilePart& box : heif_boxes(file)) {
    if (box.type == "mpvd") findings.add(kClip);
    if (box.type != "meta") continue;
    for (const FilePart& part : heif_boxes(part_of(box.data, kVersionAndFlags))) {
      if (part.type == "iprp") findings.add_signs_in(part.data);
      // ISO 21496-1's gain map is an item of this type.
      if (part.type == "iinf" && contains(part.data, "\0\0tmap"sv)) findings.add(kGainMap);
    }
  }
}

}  // namespace

std::vector<IndexedPicture> indexed_pictures(ByteSpan jpeg) {
  ByteSpan index;
  for (const FilePart& segment : jpeg_segments(jpeg)) {
    if (segment.type == "\xE2" && has_at(segment.data, 0, "MPF\0"sv)) index = segment.data.subspan(4);
  }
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
