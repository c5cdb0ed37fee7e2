#include <fmt/core.h>
#include <webp/demux.h>

#include "core/parallel.h"
#include "core/shared_library.h"
#include "media/stills/owned.h"
#include "media/stills/photo_tags.h"
#include "media/stills/read/image_decoder.h"
#include "media/stills/read/samples.h"

namespace whet {
namespace {

struct Libwebpdemux : SharedLibrary {
  Libwebpdemux() : SharedLibrary(WHET_WEBPDEMUX_FILE, "read animated WebP") {}

  WHET_LOADED(WebPAnimDecoderDelete);
  WHET_LOADED(WebPAnimDecoderGetNext);
  WHET_LOADED(WebPAnimDecoderNewInternal);
  WHET_LOADED(WebPAnimDecoderOptionsInitInternal);
  WHET_LOADED(WebPAnimDecoderReset);
  WHET_LOADED(WebPDemuxDelete);
  WHET_LOADED(WebPDemuxGetChunk);
  WHET_LOADED(WebPDemuxGetFrame);
  WHET_LOADED(WebPDemuxGetI);
  WHET_LOADED(WebPDemuxInternal);
  WHET_LOADED(WebPDemuxNextFrame);
  WHET_LOADED(WebPDemuxReleaseChunkIterator);
  WHET_LOADED(WebPDemuxReleaseIterator);
};

const Libwebpdemux& libwebpdemux() {
  static const Libwebpdemux loaded;
  return loaded;
}

class WebpDecoder final : public ImageDecoder {
 public:
  WebpDecoder(ImageFile file, const Notify& warn) : file_(std::move(file)), bytes_(file_.whole()) {
    ByteVector complete_part = complete_part_of_webp(*bytes_);
    const bool cut_short = !complete_part.empty();
    if (cut_short) bytes_ = std::make_shared<ByteVector>(std::move(complete_part));
    const WebPData data{.bytes = bytes_->data(), .size = bytes_->size()};
    chunks_.reset(lib_.WebPDemuxInternal(&data, 0, nullptr, WEBP_DEMUX_ABI_VERSION));
    if (!chunks_ || feature(WEBP_FF_FRAME_COUNT) == 0) file_.fail("its chunks make no animation");
    check_stated_size(file_, feature(WEBP_FF_CANVAS_WIDTH), feature(WEBP_FF_CANVAS_HEIGHT),
                      feature(WEBP_FF_FRAME_COUNT) == 1);
    WebPAnimDecoderOptions options{};
    lib_.WebPAnimDecoderOptionsInitInternal(&options, WEBP_DEMUX_ABI_VERSION);
    options.color_mode = MODE_RGBA;
    options.use_threads = int{thread_count() > 1};
    decoder_.reset(lib_.WebPAnimDecoderNewInternal(&data, &options, WEBP_DEMUX_ABI_VERSION));
    if (!decoder_) file_.fail("its canvas cannot be made");
    orientation_ = photo_orientation(*bytes_).value_or(1);
    if (cut_short)
      warn({fmt::format("{} is cut short; every frame that decodes is kept", file_.name()), Remedy::kWholeCopy});
  }

  ImageTiming timing() const override {
    // Browsers show a frame that claims so little time for a tenth of a second, and authors rely on that.
    constexpr int kTooBrief = 10;
    constexpr int kInstead = 100;
    ImageTiming timing{.time_base = {.denominator = 1000}, .durations = {}};
    WebPIterator frame{};
    for (int found = lib_.WebPDemuxGetFrame(chunks_.get(), 1, &frame); found != 0;
         found = lib_.WebPDemuxNextFrame(&frame)) {
      timing.durations.push_back(frame.duration > kTooBrief ? frame.duration : kInstead);
    }
    lib_.WebPDemuxReleaseIterator(&frame);
    return timing;
  }

  // Each frame is drawn over those before it.
  DecodedImage decode(int index) override {
    if (index < next_) {
      lib_.WebPAnimDecoderReset(decoder_.get());
      next_ = 0;
    }
    std::uint8_t* canvas = nullptr;
    for (int end_time = 0; next_ <= index; ++next_) {
      if (lib_.WebPAnimDecoderGetNext(decoder_.get(), &canvas, &end_time) == 0) {
        file_.fail(fmt::format("frame {} does not decode", next_));
      }
    }
    const PlaneFormat format{.width = static_cast<int>(feature(WEBP_FF_CANVAS_WIDTH)),
                             .height = static_cast<int>(feature(WEBP_FF_CANVAS_HEIGHT))};
    Frame frame = new_image(format, false, (feature(WEBP_FF_FORMAT_FLAGS) & ALPHA_FLAG) != 0);
    copy_rgba({.first = canvas, .stride = std::ptrdiff_t{4} * format.width}, frame);
    return {.frame = std::move(frame), .orientation = orientation_, .profile = profile(), .origin = {.file = bytes_}};
  }

 private:
  std::uint32_t feature(WebPFormatFeature which) const { return lib_.WebPDemuxGetI(chunks_.get(), which); }

  ByteVector profile() const {
    WebPChunkIterator found{};
    if (lib_.WebPDemuxGetChunk(chunks_.get(), "ICCP", 1, &found) == 0) return {};
    ByteVector bytes(found.chunk.bytes, found.chunk.bytes + found.chunk.size);
    lib_.WebPDemuxReleaseChunkIterator(&found);
    return bytes;
  }

  const Libwebpdemux& lib_ = libwebpdemux();
  ImageFile file_;
  std::shared_ptr<const ByteVector> bytes_;
  Owned<WebPDemuxer> chunks_{nullptr, lib_.WebPDemuxDelete};
  Owned<WebPAnimDecoder> decoder_{nullptr, lib_.WebPAnimDecoderDelete};
  int orientation_ = 1;
  int next_ = 0;
};

}  // namespace

std::unique_ptr<ImageDecoder> open_animated_webp(ImageFile file, const SourceOptions& options) {
  return std::make_unique<WebpDecoder>(std::move(file), options.warn);
}

}  // namespace whet
