#include <atomic>
#include <cmath>

#include "core/error.h"
#include "core/limits.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "media/stills/read/samples.h"
#include "media/stills/read/tiff_samples.h"
#include "media/stills/still_headers.h"
#include "media/stills/tiff_directories.h"
#include "media/stills/tiff_file.h"

namespace whet {
namespace {

using Meaning = TiffLayout::Meaning;
using Number = TiffLayout::Number;

constexpr std::uint16_t kLinearRaw = 34892;

int short_tag(const TiffFile& tiff, std::uint32_t tag, std::uint16_t usual = 0) { return tiff.tag_or(tag, usual); }

// libjpeg turns such YCbCr into RGB, once it is asked to.
bool is_jpeg_ycbcr(const TiffFile& tiff) {
  return short_tag(tiff, TIFFTAG_COMPRESSION) == COMPRESSION_JPEG &&
         short_tag(tiff, TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_YCBCR &&
         short_tag(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG;
}

// Nothing for the rest of YCbCr, Lab and the like, which libtiff renders at 8 bits.
std::optional<Meaning> meaning_of(const TiffFile& tiff) {
  if (short_tag(tiff, TIFFTAG_COMPRESSION) == COMPRESSION_OJPEG) return std::nullopt;
  if (is_jpeg_ycbcr(tiff)) return Meaning::kRgb;
  const bool has_three = short_tag(tiff, TIFFTAG_SAMPLESPERPIXEL) >= 3;
  switch (short_tag(tiff, TIFFTAG_PHOTOMETRIC, has_three ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK)) {
    case PHOTOMETRIC_MINISBLACK:
      return Meaning::kGrey;
    case PHOTOMETRIC_MINISWHITE:
      return Meaning::kInvertedGrey;
    case PHOTOMETRIC_PALETTE:
      return Meaning::kPalette;
    case PHOTOMETRIC_RGB:
      return Meaning::kRgb;
    case PHOTOMETRIC_SEPARATED:
      return short_tag(tiff, TIFFTAG_INKSET) == INKSET_CMYK ? std::optional(Meaning::kInks) : std::nullopt;
    default:
      return std::nullopt;
  }
}

// libtiff makes the tag up where it is missing, so `is_stated` tells whether the file has it.
void find_alpha(const TiffFile& tiff, bool is_stated, TiffLayout& layout) {
  std::uint16_t count = 0;
  const std::uint16_t* kinds = nullptr;
  tiff.read_tag(TIFFTAG_EXTRASAMPLES, count, kinds);
  const int extras = layout.samples - layout.colours();
  const int kind = count > 0 && count == extras ? kinds[0] : EXTRASAMPLE_UNSPECIFIED;
  // Some writers, FFmpeg among them, leave the tag out for their one extra sample, which is alpha. One that the tag
  // calls unspecified is not: it is a scanner's infrared, or a saved selection.
  const bool is_implied = extras == 1 && layout.meaning != Meaning::kInks && !is_stated;
  layout.alpha = extras > 0 && (kind != EXTRASAMPLE_UNSPECIFIED || is_implied);
  layout.premultiplied = layout.alpha && kind == EXTRASAMPLE_ASSOCALPHA;
}

TiffPalette palette_of(const TiffFile& tiff, int bits) {
  std::array<const std::uint16_t*, 3> entries{};
  if (!tiff.read_tag(TIFFTAG_COLORMAP, entries[0], entries[1], entries[2])) return {};
  const std::size_t count = std::size_t{1} << bits;
  return {{{entries[0], count}, {entries[1], count}, {entries[2], count}}};
}

ByteVector profile_of(const TiffFile& tiff) {
  std::uint32_t size = 0;
  const std::uint8_t* bytes = nullptr;
  return tiff.read_tag(TIFFTAG_ICCPROFILE, size, bytes) ? ByteVector(bytes, bytes + size) : ByteVector();
}

void read_resolution(const TiffFile& tiff, DecodedImage& image) {
  const float across = tiff.tag_or(TIFFTAG_XRESOLUTION, 0.0F);
  const float down = tiff.tag_or(TIFFTAG_YRESOLUTION, 0.0F);
  if (!std::isfinite(across + down) || across <= 0 || down <= 0) return;
  image.frame.pixel_aspect = pixel_shape(down, across);
  const int unit = short_tag(tiff, TIFFTAG_RESOLUTIONUNIT);
  if (unit == RESUNIT_NONE) return;
  image.origin.dots_per_metre = std::max(across, down) / (unit == RESUNIT_CENTIMETER ? 0.01 : kMetresInAnInch);
}

class TiffDecoder final : public ImageDecoder {
 public:
  TiffDecoder(ImageFile file, SourceOptions options) : file_(std::move(file)), options_(std::move(options)) {
    choose_page();
    tiff_ = open_page();
    check_stated_size(file_, width(), height(), true);
  }

  bool is_mosaic() const {
    const int photometric = short_tag(*tiff_, TIFFTAG_PHOTOMETRIC);
    return photometric == PHOTOMETRIC_CFA || photometric == kLinearRaw;
  }

  DecodedImage decode(int /*index*/) override {
    if (const int method = short_tag(*tiff_, TIFFTAG_COMPRESSION); libtiff().TIFFIsCODECConfigured(method) == 0) {
      throw Error("{}: this libtiff cannot undo its compression, number {}; convert it first", file_.name(), method);
    }
    DecodedImage image{.orientation = std::clamp(short_tag(*tiff_, TIFFTAG_ORIENTATION), 1, 8),
                       .profile = profile_of(*tiff_)};
    const std::optional<Meaning> meaning = meaning_of(*tiff_);
    const TiffLayout layout = layout_of(meaning.value_or(Meaning::kRgb));
    image.frame = meaning ? read_samples(layout, image.profile) : render(layout, image);
    read_resolution(*tiff_, image);
    // Exiv2 reads no BigTIFF, and no file is held whole that is larger than this.
    if (is_big_tiff(reader()) || file_.size() > ImageFile::kMostWholeBytes) {
      image.origin.exif = tiff_tags_alone(reader(), directory(), image.origin.unread);
    } else {
      image.origin.file = file_.whole();
    }
    file_.throw_if_unreadable();
    return image;
  }

 private:
  // One for each thread, since libtiff keeps a decoder's state with the open file.
  struct Worker {
    std::unique_ptr<TiffFile> tiff;
    ByteVector block;
  };

  std::uint32_t width() const { return tiff_->tag_or(TIFFTAG_IMAGEWIDTH, 0U); }
  std::uint32_t height() const { return tiff_->tag_or(TIFFTAG_IMAGELENGTH, 0U); }

  std::uint64_t directory() const { return libtiff().TIFFCurrentDirOffset(tiff_->get()); }

  ReadAt reader() const {
    return [this](std::uint64_t offset, std::size_t size) {
      std::string bytes(size, '\0');
      bytes.resize(file_.read(offset, {reinterpret_cast<std::uint8_t*>(bytes.data()), size}));
      return bytes;
    };
  }

  std::unique_ptr<TiffFile> open_page() const {
    auto tiff = std::make_unique<TiffFile>(
        [this](std::uint64_t offset, std::span<std::uint8_t> bytes) { return file_.read(offset, bytes); },
        file_.size());
    if (tiff->get() == nullptr || (page_ > 0 && libtiff().TIFFSetDirectory(tiff->get(), page_) == 0)) {
      file_.fail(tiff->take_complaint());
    }
    if (is_jpeg_ycbcr(*tiff)) tiff->set_tag(TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
    tiff->take_complaint();
    return tiff;
  }

  // The first that is neither a preview nor a mask.
  void choose_page() {
    const std::unique_ptr<TiffFile> tiff = open_page();
    int pages = 0;
    tdir_t directory = 0;
    do {
      const bool is_page = (tiff->tag_or(TIFFTAG_SUBFILETYPE, 0U) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0;
      if (is_page && pages++ == 0) page_ = directory;
      ++directory;
    } while (libtiff().TIFFReadDirectory(tiff->get()) != 0);
    if (pages > 1) options_.warn(fmt::format("{} has {} pages, and only the first is read", file_.name(), pages));
    if (pages == 0) {
      options_.warn(
          fmt::format("{}: only its preview is read; if it is a camera's raw file, develop it first", file_.name()));
    }
  }

  TiffLayout layout_of(Meaning meaning) const {
    const int format = short_tag(*tiff_, TIFFTAG_SAMPLEFORMAT);
    if (format > SAMPLEFORMAT_VOID) file_.fail("its samples are complex numbers");
    TiffLayout layout{.width = static_cast<int>(width()),
                      .height = static_cast<int>(height()),
                      .bits = short_tag(*tiff_, TIFFTAG_BITSPERSAMPLE),
                      .number = format == SAMPLEFORMAT_IEEEFP ? Number::kFloat
                                : format == SAMPLEFORMAT_INT  ? Number::kSigned
                                                              : Number::kUnsigned,
                      .meaning = meaning,
                      .samples = short_tag(*tiff_, TIFFTAG_SAMPLESPERPIXEL),
                      .separate = short_tag(*tiff_, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE};
    find_alpha(*tiff_, tiff_directory_has(reader(), directory(), TIFFTAG_EXTRASAMPLES), layout);
    const bool tiled = libtiff().TIFFIsTiled(tiff_->get()) != 0;
    const std::uint64_t across = tiled ? tiff_->tag_or(TIFFTAG_TILEWIDTH, 0U) : width();
    const std::uint64_t down = tiled ? tiff_->tag_or(TIFFTAG_TILELENGTH, 0U)
                                     : std::min(tiff_->tag_or(TIFFTAG_ROWSPERSTRIP, height()), height());
    // A tile may overhang a small picture, but a false size must not cost memory.
    constexpr std::uint64_t kUsualTile = 4096 * 4096;
    const std::uint64_t most = std::clamp<std::uint64_t>(std::uint64_t{4} * width() * height(), kUsualTile, kMaxPixels);
    constexpr std::uint64_t kMostPixelBits = 512;
    const std::uint64_t pixel_bits = std::uint64_t{1} * layout.bits * (layout.separate ? 1 : layout.samples);
    if (across * down == 0 || across * down > most ||
        across * down * pixel_bits > std::max(most * kMostPixelBits, kUsualTile) ||
        across * down * pixel_bits / 8 > kMostTiffBlockBytes) {
      file_.fail(fmt::format("its blocks are given as {}x{}, at {} bits a pixel", across, down, pixel_bits));
    }
    layout.block_width = static_cast<int>(across);
    layout.block_height = static_cast<int>(down);
    return layout;
  }

  // False if nothing of it decodes.
  static bool read_block(const TiffLayout& layout, const TiffBlock& block, Worker& worker) {
    const Libtiff& lib = libtiff();
    TIFF* tiff = worker.tiff->get();
    const bool tiled = lib.TIFFIsTiled(tiff) != 0;
    const int rows = tiled ? layout.block_height : std::min(layout.block_height, layout.height - block.y);
    worker.block.assign(rows * layout.block_row_bytes(), 0);
    const tmsize_t size = std::ssize(worker.block);
    std::uint8_t* bytes = worker.block.data();
    const tmsize_t got =
        tiled
            ? lib.TIFFReadEncodedTile(tiff, lib.TIFFComputeTile(tiff, block.x, block.y, 0, block.channel), bytes, size)
            : lib.TIFFReadEncodedStrip(tiff, lib.TIFFComputeStrip(tiff, block.y, block.channel), bytes, size);
    return got == size;
  }

  Frame read_samples(const TiffLayout& layout, ByteVector& profile) {
    if (!layout.is_readable())
      file_.fail(fmt::format("it has {} samples of {} bits a pixel", layout.samples, layout.bits));
    const bool indexed = layout.meaning == Meaning::kPalette;
    const TiffPalette palette = indexed ? palette_of(*tiff_, layout.bits) : TiffPalette();
    if (indexed && palette[0].empty()) file_.fail("its palette is missing");
    const int across = (layout.width - 1) / layout.block_width + 1;
    const int down = (layout.height - 1) / layout.block_height + 1;
    const int count = across * down * (layout.separate ? layout.channels() : 1);
    TiffSamples samples(layout);
    std::vector<Worker> workers;
    std::atomic<bool> any_decoded = false;
    parallel_for(count, workers, [&](int index, Worker& worker) {
      if (options_.stop.stop_requested()) throw Cancelled();
      if (!worker.tiff) worker.tiff = open_page();
      const TiffBlock block{.x = index % across * layout.block_width,
                            .y = index / across % down * layout.block_height,
                            .channel = index / across / down};
      if (read_block(layout, block, worker)) any_decoded = true;
      samples.put(block, worker.block);
    });
    std::string complaint;
    for (const Worker& worker : workers) {
      if (worker.tiff && complaint.empty()) complaint = worker.tiff->take_complaint();
    }
    report(any_decoded, complaint);
    if (layout.samples > layout.channels()) {
      options_.warn(fmt::format("{} has {} channels, and only the first {} are read", file_.name(), layout.samples,
                                layout.channels()));
    }
    if (layout.bits > 16 && layout.number != Number::kFloat) warn_of_depth(layout, 16);
    return samples.finish(palette, profile, file_.name(), options_.warn);
  }

  Frame render(const TiffLayout& layout, DecodedImage& image) {
    std::vector<std::uint32_t> pixels(static_cast<std::size_t>(layout.width) * layout.height);
    // Asked for the file's own orientation, it turns nothing. By itself it would mirror where a quarter turn is due.
    const auto read = [&](int stop_on_error) {
      return libtiff().TIFFReadRGBAImageOriented(tiff_->get(), layout.width, layout.height, pixels.data(),
                                                 image.orientation, stop_on_error);
    };
    const bool whole = read(1) != 0;
    const bool any_decoded = whole || std::ranges::any_of(pixels, [](std::uint32_t pixel) { return pixel != 0; });
    report(any_decoded, tiff_->take_complaint());
    if (layout.bits > 8) warn_of_depth(layout, 8);
    if (short_tag(*tiff_, TIFFTAG_PHOTOMETRIC) != PHOTOMETRIC_YCBCR) image.profile.clear();
    Frame frame = new_image({.width = layout.width, .height = layout.height}, false, false);
    for (int y = 0; y < layout.height; ++y) {
      const std::span row(&pixels[static_cast<std::size_t>(y) * layout.width], layout.width);
      for (int i = 0; i < 3; ++i) {
        std::ranges::transform(row, frame.planes[i].row<std::uint8_t>(y),
                               [&](std::uint32_t pixel) { return pixel >> 8 * i; });
      }
    }
    return frame;
  }

  void report(bool any_decoded, const std::string& complaint) const {
    file_.throw_if_unreadable();
    if (!any_decoded) file_.fail(complaint.empty() ? "no part of it decodes" : complaint);
    if (complaint.empty()) return;
    throw_if_memory_is_short();
    options_.warn(
        {fmt::format("{} is damaged or cut short; every part that decodes is kept", file_.name()), Remedy::kWholeCopy});
  }

  void warn_of_depth(const TiffLayout& layout, int depth) const {
    options_.warn(fmt::format("{} is read at {} bits, down from {}", file_.name(), depth, layout.bits));
  }

  ImageFile file_;
  SourceOptions options_;
  tdir_t page_ = 0;
  std::unique_ptr<TiffFile> tiff_;
};

}  // namespace

std::unique_ptr<ImageDecoder> open_tiff(ImageFile file, const SourceOptions& options) {
  auto decoder = std::make_unique<TiffDecoder>(std::move(file), options);
  return decoder->is_mosaic() ? nullptr : std::move(decoder);
}

}  // namespace whet
