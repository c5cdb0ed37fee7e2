#include "media/output_format.h"

#include <algorithm>
#include <filesystem>

#include "core/error.h"
#include "core/text.h"
#include "media/output/encoders.h"

namespace whet {
namespace {

std::string extension_of(std::string_view name) {
  const std::string written = std::filesystem::path(name).extension().string();
  return lower_case(written.empty() ? "" : written.substr(1));
}

// The encoders' rows say what else each one holds.
std::vector<Container> list_containers() {
  std::vector<Container> all{{"mp4", "mp4"},
                             {"mov", "mov"},
                             {"mkv", "matroska"},
                             {"webm", "webm", {Codec::kVp9}},
                             {"y4m", "yuv4mpegpipe"},
                             {.extension = "png", .still = true},
                             {.extension = "jpg", .still = true},
                             {.extension = "webp", .still = true},
                             {.extension = "tif", .still = true}};
  for (Container& container : all) {
    for (const EncoderSpec& row : encoders()) {
      const bool fits = std::ranges::count(row.containers, container.extension) > 0;
      if (fits && std::ranges::count(container.codecs, row.codec) == 0) container.codecs.push_back(row.codec);
    }
  }
  return all;
}

}  // namespace

std::span<const Container> containers() {
  static const std::vector<Container> all = list_containers();
  return all;
}

std::string_view name_of(Codec codec) {
  constexpr std::array<std::string_view, 5> kImplied{"uncompressed video", "PNG", "JPEG", "WebP", "TIFF"};
  const auto index = static_cast<std::size_t>(codec);
  return index < kCodecNames.size() ? kCodecNames[index] : kImplied.at(index - kCodecNames.size());
}

std::optional<int> highest_crf(Codec codec) {
  const int highest = general_encoder(codec).quality.highest;
  return highest > 0 ? std::optional(highest) : std::nullopt;
}

int usual_crf(Codec codec) { return general_encoder(codec).quality.usual; }
int sending_crf(Codec codec) { return general_encoder(codec).quality.for_sending; }
int coarse_crf(Codec codec) { return general_encoder(codec).quality.coarse; }
bool takes_fractional_crf(Codec codec) { return general_encoder(codec).quality.has_fractions; }
bool takes_quality(Codec codec) { return codec == Codec::kJpeg || codec == Codec::kWebp; }

void warn_of_idle_quality(Codec codec, const Encoding& encoding, const Notify& warn) {
  const bool has_crf = highest_crf(codec).has_value();
  if (encoding.crf && !has_crf && takes_quality(codec)) {
    warn({fmt::format("{} takes a quality from 1 to {}, so the rate factor does nothing", name_of(codec),
                      kHighestQuality),
          Remedy::kStillQuality});
  } else if (encoding.quality && !takes_quality(codec) && has_crf) {
    warn({fmt::format("{} takes a rate factor, so the quality from 1 to {} does nothing", name_of(codec),
                      kHighestQuality),
          Remedy::kQuality});
  } else if ((encoding.crf || encoding.quality) && !has_crf && !takes_quality(codec)) {
    warn(fmt::format("{} has no quality setting, so the one given does nothing", name_of(codec)));
  }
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
  const Codec codec =
      encoding.codec.value_or(usual == Codec::kH264 && depth > 8 && !encoding.for_sending ? Codec::kHevc : usual);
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
