#include <webp/encode.h>
#include <webp/mux.h>

#include "core/parallel.h"
#include "core/shared_library.h"
#include "media/stills/owned.h"
#include "media/stills/write/still_encoder.h"

namespace whet {
namespace {

struct Libwebp : SharedLibrary {
  Libwebp() : SharedLibrary(WHET_WEBP_FILE, "write WebP") {}

  WHET_LOADED(WebPConfigInitInternal);
  WHET_LOADED(WebPEncode);
  WHET_LOADED(WebPFree);
  WHET_LOADED(WebPMemoryWrite);
  WHET_LOADED(WebPMemoryWriterClear);
  WHET_LOADED(WebPMemoryWriterInit);
  WHET_LOADED(WebPPictureFree);
  WHET_LOADED(WebPPictureImportRGB);
  WHET_LOADED(WebPPictureImportRGBA);
  WHET_LOADED(WebPPictureInitInternal);
};

struct Libwebpmux : SharedLibrary {
  Libwebpmux() : SharedLibrary(WHET_WEBPMUX_FILE, "write WebP") {}

  WHET_LOADED(WebPMuxAssemble);
  WHET_LOADED(WebPMuxCreateInternal);
  WHET_LOADED(WebPMuxDelete);
  WHET_LOADED(WebPMuxSetChunk);
};

const Libwebp& libwebp() {
  static const Libwebp loaded;
  return loaded;
}

// A picture that has lost nothing so far loses nothing here. For the others, that would only make the file large.
WebPConfig configuration(const StillToEncode& still, const Encoding& encoding) {
  const int crf = encoding.crf.value_or(still.was_lossy ? usual_crf(Codec::kWebp) : 0);
  const auto by_speed = [&](int fast, int balanced, int best) {
    return std::array{fast, balanced, best}.at(static_cast<std::size_t>(encoding.speed));
  };
  const bool lossless = crf == 0 && !encoding.quality;
  // Without loss, the quality is only the effort.
  const auto quality = static_cast<float>(lossless ? by_speed(20, 50, 90) : encoding.quality.value_or(100 - crf));
  WebPConfig config{};
  if (libwebp().WebPConfigInitInternal(&config, WEBP_PRESET_DEFAULT, quality, WEBP_ENCODER_ABI_VERSION) == 0) {
    throw Error("cannot write WebP: {} is of another release than Whet was built for", WHET_WEBP_FILE);
  }
  config.lossless = config.exact = int{lossless};
  config.method = by_speed(1, 4, 6);
  config.use_sharp_yuv = int{encoding.speed != Speed::kFast};
  config.thread_level = int{thread_count() > 1};
  return config;
}

}  // namespace

ByteVector encode_webp(const StillToEncode& still, const Encoding& encoding) {
  const AVFrame& from = *still.picture;
  if (std::max(from.width, from.height) > WEBP_MAX_DIMENSION) {
    throw Error("WebP holds at most {} pixels a side, not {}x{}; choose .png or .tif", WEBP_MAX_DIMENSION, from.width,
                from.height);
  }
  const Libwebp& lib = libwebp();
  const WebPConfig config = configuration(still, encoding);
  WebPMemoryWriter written{};
  lib.WebPMemoryWriterInit(&written);
  const Owned<WebPMemoryWriter> written_guard(&written, lib.WebPMemoryWriterClear);
  WebPPicture picture{};
  lib.WebPPictureInitInternal(&picture, WEBP_ENCODER_ABI_VERSION);
  const Owned<WebPPicture> picture_guard(&picture, lib.WebPPictureFree);
  picture.use_argb = 1;
  picture.width = from.width;
  picture.height = from.height;
  picture.writer = lib.WebPMemoryWrite;
  picture.custom_ptr = &written;
  const auto import = from.format == AV_PIX_FMT_RGBA ? lib.WebPPictureImportRGBA : lib.WebPPictureImportRGB;
  if (import(&picture, from.data[0], from.linesize[0]) == 0) throw std::bad_alloc();
  if (lib.WebPEncode(&config, &picture) != 0) return {written.mem, written.mem + written.size};
  if (picture.error_code == VP8_ENC_ERROR_OUT_OF_MEMORY ||
      picture.error_code == VP8_ENC_ERROR_BITSTREAM_OUT_OF_MEMORY) {
    throw std::bad_alloc();
  }
  throw Error(Remedy::kStillQuality,
              "{}x{} has too much detail for WebP at this quality (error {}); choose another, or .png", from.width,
              from.height, static_cast<int>(picture.error_code));
}

ByteVector with_webp_chunks(ByteSpan file, ByteSpan profile, ByteSpan exif, ByteSpan xmp) {
  if (profile.empty() && exif.empty() && xmp.empty()) return {file.begin(), file.end()};
  static const Libwebpmux lib;
  const WebPData plain{.bytes = file.data(), .size = file.size()};
  const auto mux = owned(lib.WebPMuxCreateInternal(&plain, 0, WEBP_MUX_ABI_VERSION), lib.WebPMuxDelete);
  const auto check = [](WebPMuxError result) {
    if (result != WEBP_MUX_OK)
      throw Error("cannot add the profile and tags to the WebP (error {})", static_cast<int>(result));
  };
  for (const auto& [name, bytes] : {std::pair("ICCP", profile), std::pair("EXIF", exif), std::pair("XMP ", xmp)}) {
    const WebPData chunk{.bytes = bytes.data(), .size = bytes.size()};
    if (!bytes.empty()) check(lib.WebPMuxSetChunk(mux.get(), name, &chunk, 0));
  }
  WebPData whole{};
  check(lib.WebPMuxAssemble(mux.get(), &whole));
  const Owned<void> guard(const_cast<std::uint8_t*>(whole.bytes), libwebp().WebPFree);
  return {whole.bytes, whole.bytes + whole.size};
}

}  // namespace whet
