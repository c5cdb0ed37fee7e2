#include "media/output_format.h"

#include <algorithm>
#include <filesystem>

#include "core/error.h"
#include "core/text.h"

namespace whet {
namespace {

std::string extension_of(std::string_view name) {
  const std::string written = std::filesystem::path(name).extension().string();
  return lower_case(written.empty() ? "" : written.substr(1));
}

}  // namespace

std::span<const Container> containers() {
  using enum Codec;
  static const std::vector<Container> all{{"mp4", "mp4", {kH264, kHevc, kAv1, kVp9}},
                                          {"mov", "mov", {kH264, kHevc, kProres, kFfv1}},
                                          {"mkv", "matroska", {kH264, kHevc, kAv1, kVp9, kProres, kFfv1}},
                                          {"webm", "webm", {kVp9, kAv1}},
                                          {"y4m", "yuv4mpegpipe", {kRaw}},
                                          {"png", nullptr, {kPng}, true},
                                          {"jpg", nullptr, {kJpeg}, true},
                                          {"webp", nullptr, {kWebp}, true},
                                          {"tif", nullptr, {kTiff}, true}};
  return all;
}

std::string_view name_of(Codec codec) {
  constexpr std::array<std::string_view, 5> kImplied{"uncompressed video", "PNG", "JPEG", "WebP", "TIFF"};
  const auto index = static_cast<std::size_t>(codec);
  return index < kCodecNames.size() ? kCodecNames[index] : kImplied.at(index - kCodecNames.size());
}

std::optional<int> highest_crf(Codec codec) {
  if (codec == Codec::kH264 || codec == Codec::kHevc) return 51;
  if (codec == Codec::kAv1 || codec == Codec::kVp9 || codec == Codec::kWebp) return 63;
  return std::nullopt;
}

void warn_of_idle_quality(Codec codec, const Encoding& encoding, const Notify& warn) {
  if (!encoding.crf || highest_crf(codec)) return;
  warn({fmt::format("{} has no quality setting, so the one given does nothing", name_of(codec)), Remedy::kQuality});
}

std::span<const std::string_view> video_extensions() {
  static constexpr auto kAll = std::to_array<std::string_view>(
      {"264",  "265",  "3g2",  "3gp", "asf",  "avi", "divx", "dv",   "f4v", "flv", "gif",
       "h264", "h265", "hevc", "m2t", "m2ts", "m2v", "m4v",  "mkv",  "mod", "mov", "mp4",
       "mpeg", "mpg",  "mts",  "mxf", "ogv",  "ts",  "vob",  "webm", "wmv", "y4m"});
  return kAll;
}

std::span<const std::string_view> still_extensions() {
  static constexpr auto kAll =
      std::to_array<std::string_view>({"avif", "bmp", "dpx", "exr", "heic", "heif", "hif", "jfif", "jp2",  "jpeg",
                                       "jpg",  "jxl", "pfm", "pgm", "png",  "ppm",  "tga", "tif",  "tiff", "webp"});
  return kAll;
}

bool is_named_like_video(std::string_view name) {
  return std::ranges::count(video_extensions(), extension_of(name)) > 0;
}
bool is_named_like_still(std::string_view name) {
  return std::ranges::count(still_extensions(), extension_of(name)) > 0;
}

const Container* find_container(std::string_view name) {
  std::string extension = extension_of(name);
  if (extension == "jpeg") extension = "jpg";
  if (extension == "tiff") extension = "tif";
  const auto found = std::ranges::find(containers(), extension, &Container::extension);
  return found != containers().end() ? &*found : nullptr;
}

const Container& container_for(std::string_view output) {
  if (const Container* found = find_container(output == "-" ? "-.y4m" : output)) return *found;
  const std::string written = std::filesystem::path(output).extension().string();
  std::vector<std::string_view> known(containers().size());
  std::ranges::transform(containers(), known.begin(), &Container::extension);
  throw UsageError("{}: {}; end the name with {}", printable(output, 200),
                   written.empty() ? "it has no extension" : fmt::format("Whet does not write {}", printable(written)),
                   alternatives(known));
}

Codec choose_codec(const Container& container, const Encoding& encoding, int depth) {
  const Codec usual = container.codecs.front();
  const Codec codec = encoding.codec.value_or(usual == Codec::kH264 && depth > 8 ? Codec::kHevc : usual);
  if (std::ranges::count(container.codecs, codec) == 0) {
    std::vector<std::string_view> names(container.codecs.size());
    std::ranges::transform(container.codecs, names.begin(), [](Codec held) { return name_of(held); });
    throw UsageError(".{} cannot hold {}; it takes {}", container.extension, name_of(codec), alternatives(names));
  }
  const std::optional<int> highest = highest_crf(codec);
  if (encoding.crf && highest && (*encoding.crf < 0 || *encoding.crf > *highest)) {
    throw UsageError(Remedy::kQuality, "the rate factor must be from 0 to {} for {}, not {}", *highest, name_of(codec),
                     *encoding.crf);
  }
  return codec;
}

}  // namespace whet
