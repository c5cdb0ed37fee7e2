#include <libheif/heif.h>

#include "core/error.h"
#include "core/parallel.h"
#include "core/shared_library.h"
#include "media/ffmpeg/log.h"
#include "media/stills/owned.h"
#include "media/stills/read/heif_planes.h"
#include "media/stills/read/image_decoder.h"
#include "media/stills/read/samples.h"

namespace whet {
namespace {

struct Libheif : SharedLibrary {
  // This loads its decoders, where they are plug-ins. One that fails shows when it is needed.
  Libheif() : SharedLibrary(WHET_HEIF_FILE, "read HEIC") { heif_init(nullptr); }

  WHET_LOADED(heif_context_alloc);
  WHET_LOADED(heif_context_free);
  WHET_LOADED(heif_context_get_number_of_top_level_images);
  WHET_LOADED(heif_context_get_primary_image_handle);
  WHET_LOADED(heif_context_read_from_memory_without_copy);
  WHET_LOADED(heif_context_set_max_decoding_threads);
  WHET_LOADED(heif_context_set_maximum_image_size_limit);
  WHET_LOADED(heif_decode_image);
  WHET_LOADED(heif_have_decoder_for_format);
  WHET_LOADED(heif_image_get_bits_per_pixel_range);
  WHET_LOADED(heif_image_get_height);
  WHET_LOADED(heif_image_get_nclx_color_profile);
  WHET_LOADED(heif_image_get_pixel_aspect_ratio);
  WHET_LOADED(heif_image_get_plane_readonly);
  WHET_LOADED(heif_image_get_width);
  WHET_LOADED(heif_image_handle_get_ispe_height);
  WHET_LOADED(heif_image_handle_get_ispe_width);
  WHET_LOADED(heif_image_handle_get_list_of_metadata_block_IDs);
  WHET_LOADED(heif_image_handle_get_metadata);
  WHET_LOADED(heif_image_handle_get_metadata_content_type);
  WHET_LOADED(heif_image_handle_get_metadata_size);
  WHET_LOADED(heif_image_handle_get_nclx_color_profile);
  WHET_LOADED(heif_image_handle_get_raw_color_profile);
  WHET_LOADED(heif_image_handle_get_raw_color_profile_size);
  WHET_LOADED(heif_image_handle_has_alpha_channel);
  WHET_LOADED(heif_image_handle_is_premultiplied_alpha);
  WHET_LOADED(heif_image_handle_release);
  WHET_LOADED(heif_image_has_channel);
  WHET_LOADED(heif_image_release);
  WHET_LOADED(heif_init);
  WHET_LOADED(heif_nclx_color_profile_free);
};

const Libheif& libheif() {
  static const Libheif loaded;
  return loaded;
}

class HeifDecoder final : public ImageDecoder {
 public:
  HeifDecoder(ImageFile file, Notify warn) : file_(std::move(file)), bytes_(file_.whole()), warn_(std::move(warn)) {
    // While only headers are read, any size passes, so that the refusal is Whet's own.
    constexpr int kAnySide = 1 << 30;
    lib_.heif_context_set_maximum_image_size_limit(context_.get(), kAnySide);
    lib_.heif_context_set_max_decoding_threads(context_.get(), thread_count() > 1 ? thread_count() : 0);
    const ByteVector& given = simplified_.empty() ? *bytes_ : simplified_;
    check(lib_.heif_context_read_from_memory_without_copy(context_.get(), given.data(), given.size(), nullptr));
    heif_image_handle* primary = nullptr;
    check(lib_.heif_context_get_primary_image_handle(context_.get(), &primary));
    handle_.reset(primary);
    const int width = lib_.heif_image_handle_get_ispe_width(primary);
    const int height = lib_.heif_image_handle_get_ispe_height(primary);
    check_stated_size(file_, width, height, true);
    // A grid states its size again, and may lie. Its tiles may overhang the picture.
    constexpr int kOverhang = 2048;
    lib_.heif_context_set_maximum_image_size_limit(context_.get(), std::max(width, height) + kOverhang);
    if (const int count = lib_.heif_context_get_number_of_top_level_images(context_.get()); count > 1) {
      warn_(fmt::format("{} holds {} pictures, and only its main one is read", file_.name(), count));
    }
  }

  // An orientation in its EXIF only repeats the file's own.
  DecodedImage decode(int /*index*/) override {
    const int width = lib_.heif_image_handle_get_ispe_width(handle_.get());
    const int height = lib_.heif_image_handle_get_ispe_height(handle_.get());
    const HeifFraming framing = framing_of(items_, width, height);
    const int orientation =
        static_cast<int>(std::ranges::find(kPictureTurns, framing.turn) - kPictureTurns.begin()) + 1;
    DecodedImage result{.profile = profile(),
                        .origin = {.file = bytes_,
                                   .unread = items_.unknown_names(),
                                   .width = framing.part.width,
                                   .height = framing.part.height,
                                   .orientation = orientation}};
    if (std::optional<Frame> planes = stored_planes(width, height, framing.part)) {
      result.frame = std::move(*planes);
      result.orientation = orientation;
    } else {
      result.frame = rendered();
    }
    read_tags(result.origin);
    return result;
  }

 private:
  std::optional<Frame> stored_planes(int width, int height, const Rect& part) const {
    constexpr int kCentre = 2;
    constexpr auto kMatrices =
        std::to_array<int>({AVCOL_SPC_BT709, AVCOL_SPC_BT470BG, AVCOL_SPC_SMPTE170M, AVCOL_SPC_BT2020_NCL});
    if (lib_.heif_image_handle_is_premultiplied_alpha(handle_.get()) != 0) return std::nullopt;
    ff::capture_log();
    std::optional<HeifPlanes> planes = decode_heif_planes(items_, width, height, part);
    if (!planes) return std::nullopt;
    Frame& frame = planes->frame;
    Colour& colour = frame.colour;
    // The container's word goes before the codec's.
    if (const auto codes = stated_codes()) {
      colour = {.range = codes->full_range_flag != 0 ? Range::kFull : Range::kLimited,
                .matrix = codes->matrix_coefficients,
                .transfer = codes->transfer_characteristics,
                .primaries = codes->color_primaries};
    }
    // Whatever the size, the default is BT.601's.
    if (colour.matrix == AVCOL_SPC_UNSPECIFIED) colour.matrix = AVCOL_SPC_SMPTE170M;
    if (std::ranges::count(kMatrices, colour.matrix) == 0) return std::nullopt;
    // So libheif writes it, though HEVC's default is the left.
    colour.chroma_location = kCentre;
    if (const ByteSpan shape = items_.item(items_.primary()).property("pasp"); !shape.empty()) {
      frame.pixel_aspect = pixel_shape(big_endian(part_of(shape, 0, 4)), big_endian(part_of(shape, 4, 4)));
    }
    if (planes->is_damaged) {
      warn_({fmt::format("{} is damaged or cut short; every part that decodes is kept", file_.name()),
             Remedy::kWholeCopy});
    }
    return std::move(frame);
  }

  // For the rarer forms. The library crops, turns and mirrors it.
  Frame rendered() const {
    heif_image* decoded = nullptr;
    check(lib_.heif_decode_image(handle_.get(), &decoded, heif_colorspace_RGB, heif_chroma_444, nullptr));
    const Owned<const heif_image> image(decoded, lib_.heif_image_release);
    Frame frame = frame_of(*image);
    Owned<heif_color_profile_nclx> codes = stated_codes();
    if (heif_color_profile_nclx* found = nullptr;
        !codes && lib_.heif_image_get_nclx_color_profile(decoded, &found).code == heif_error_Ok) {
      codes.reset(found);
    }
    if (codes) {
      frame.colour.primaries = codes->color_primaries;
      frame.colour.transfer = codes->transfer_characteristics;
    }
    return frame;
  }

  void check(const heif_error& result) const {
    if (result.code == heif_error_Ok) return;
    if (lib_.heif_have_decoder_for_format(heif_compression_HEVC) == 0) {
      throw Error("{}: libheif has no HEVC decoder; install its libde265 plug-in", file_.name());
    }
    file_.fail(result.message);
  }

  Frame frame_of(const heif_image& image) const {
    const int width = lib_.heif_image_get_width(&image, heif_channel_R);
    const int height = lib_.heif_image_get_height(&image, heif_channel_R);
    check_stated_size(file_, width, height, true);
    const int stated_depth = lib_.heif_image_get_bits_per_pixel_range(&image, heif_channel_R);
    const int depth = stated_depth == 8 || stated_depth == 10 || stated_depth == 12 ? stated_depth : 16;
    const bool alpha = lib_.heif_image_handle_has_alpha_channel(handle_.get()) != 0 &&
                       lib_.heif_image_has_channel(&image, heif_channel_Alpha) != 0;
    Frame frame = new_image({.width = width, .height = height, .depth = depth}, false, alpha);
    copy_channel(image, heif_channel_R, frame.planes[0]);
    copy_channel(image, heif_channel_G, frame.planes[1]);
    copy_channel(image, heif_channel_B, frame.planes[2]);
    if (alpha) copy_channel(image, heif_channel_Alpha, frame.alpha);
    if (alpha && lib_.heif_image_handle_is_premultiplied_alpha(handle_.get()) != 0) unpremultiply(frame);
    std::uint32_t across = 1;
    std::uint32_t down = 1;
    lib_.heif_image_get_pixel_aspect_ratio(&image, &across, &down);
    frame.pixel_aspect = pixel_shape(across, down);
    return frame;
  }

  void copy_channel(const heif_image& image, heif_channel channel, Plane& plane) const {
    int stride = 0;
    const std::uint8_t* first = lib_.heif_image_get_plane_readonly(&image, channel, &stride);
    const int depth = lib_.heif_image_get_bits_per_pixel_range(&image, channel);
    if (first == nullptr || depth < 1 || depth > 16 || lib_.heif_image_get_width(&image, channel) < plane.width() ||
        lib_.heif_image_get_height(&image, channel) < plane.height()) {
      file_.fail("its channels do not match");
    }
    copy_samples({.first = first, .stride = stride, .depth = depth}, plane);
  }

  ByteVector profile() const {
    ByteVector bytes(lib_.heif_image_handle_get_raw_color_profile_size(handle_.get()));
    if (!bytes.empty()) check(lib_.heif_image_handle_get_raw_color_profile(handle_.get(), bytes.data()));
    return bytes;
  }

  // Null if the container states none.
  Owned<heif_color_profile_nclx> stated_codes() const {
    heif_color_profile_nclx* found = nullptr;
    const bool has_them = lib_.heif_image_handle_get_nclx_color_profile(handle_.get(), &found).code == heif_error_Ok;
    return {has_them ? found : nullptr, lib_.heif_nclx_color_profile_free};
  }

  std::vector<heif_item_id> blocks(const char* type) const {
    constexpr int kMostBlocks = 16;
    std::vector<heif_item_id> found(kMostBlocks);
    found.resize(lib_.heif_image_handle_get_list_of_metadata_block_IDs(handle_.get(), type, found.data(), kMostBlocks));
    return found;
  }

  ByteVector block(heif_item_id id) const {
    ByteVector bytes(lib_.heif_image_handle_get_metadata_size(handle_.get(), id));
    if (!bytes.empty()) check(lib_.heif_image_handle_get_metadata(handle_.get(), id, bytes.data()));
    return bytes;
  }

  void read_tags(StillOrigin& origin) const {
    if (const auto found = blocks("Exif"); !found.empty()) {
      // It begins with the length of what precedes its TIFF header.
      const ByteVector bytes = block(found.front());
      const ByteSpan tiff = part_of(bytes, std::size_t{4} + big_endian(part_of(bytes, 0, 4)));
      origin.exif.assign(tiff.begin(), tiff.end());
    }
    for (const heif_item_id id : blocks("mime")) {
      const char* type = lib_.heif_image_handle_get_metadata_content_type(handle_.get(), id);
      if (origin.xmp.empty() && type != nullptr && std::string_view(type) == "application/rdf+xml")
        origin.xmp = block(id);
    }
  }

  const Libheif& lib_ = libheif();
  ImageFile file_;
  std::shared_ptr<const ByteVector> bytes_;
  Notify warn_;
  HeifItems items_{*bytes_};
  ByteVector simplified_ = items_.with_simple_references();
  Owned<heif_context> context_ = owned(lib_.heif_context_alloc(), lib_.heif_context_free);
  Owned<const heif_image_handle> handle_{nullptr, lib_.heif_image_handle_release};
};

}  // namespace

std::unique_ptr<ImageDecoder> open_heif(ImageFile file, const SourceOptions& options) {
  return std::make_unique<HeifDecoder>(std::move(file), options.warn);
}

}  // namespace whet
