#include "media/output_format.h"

#include <algorithm>
#include <filesystem>

#include "core/error.h"
#include "core/text.h"

namespace whet {

std::span<const Container> containers() {
  using enum Codec;
  static const std::vector<Container> all{{"mp4", "mp4", {kH264, kHevc, kAv1, kVp9}},
                                          {"mov", "mov", {kH264, kHevc, kProres, kFfv1}},
                                          {"mkv", "matroska", {kH264, kHevc, kAv1, kVp9, kProres, kFfv1}},
                                          {"webm", "webm", {kVp9, kAv1}},
                                          {"y4m", "yuv4mpegpipe", {kRaw}},
                                          {"png", "image2pipe", {kPng}, true},
                                          {"jpg", "image2pipe", {kJpeg}, true}};
  return all;
}

std::string_view name_of(Codec codec) {
  constexpr std::array<std::string_view, 3> kImplied{"uncompressed video", "PNG", "JPEG"};
  const auto index = static_cast<std::size_t>(codec);
  return index < kCodecNames.size() ? kCodecNames[index] : kImplied.at(index - kCodecNames.size());
}

std::optional<int> highest_crf(Codec codec) {
  if (codec == Codec::kH264 || codec == Codec::kHevc) return 51;
  if (codec == Codec::kAv1 || codec == Codec::kVp9) return 63;
  return std::nullopt;
}

const Container& container_for(std::string_view output) {
  const std::string written = std::filesystem::path(output).extension().string();
  std::string extension = output == "-" ? "y4m" : lower_case(written.empty() ? "" : written.substr(1));
  if (extension == "jpeg") extension = "jpg";
  std::vector<std::string_view> known;
  for (const Container& container : containers()) {
    if (container.extension == extension) return container;
    known.push_back(container.extension);
  }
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
