#include <tiffio.h>

#include <bit>

#include "media/stills/stills.h"

namespace whet::test {
namespace {

struct TiffForm {
  int width = 37;
  int height = 21;
  int photometric = PHOTOMETRIC_RGB;
  int samples = 3;
  int bits = 8;
  int format = SAMPLEFORMAT_UINT;
  int compression = COMPRESSION_NONE;
  bool separate = false;
  bool tiled = false;
  const char* mode = "w";  // "b" adds big-endian order, "8" BigTIFF, and "a" appends a page
  std::function<std::uint32_t(int x, int y, int channel)> sample;
  std::function<void(TIFF*)> more_tags = [](TIFF*) {};
};

constexpr int kBlockSide = 16;

std::vector<std::uint8_t> tiff_block(const TiffForm& form, int left, int top, int plane) {
  const int columns = form.tiled ? kBlockSide : form.width;
  const int rows = form.tiled ? kBlockSide : std::min(kBlockSide, form.height - top);
  const int step = form.separate ? 1 : form.samples;
  const std::size_t row_bytes = (columns * step * form.bits + 7) / 8;
  std::vector<std::uint8_t> bytes(rows * row_bytes);
  for (int y = 0; y < rows; ++y) {
    for (int i = 0; i < columns * step; ++i) {
      const std::uint32_t value = form.sample(left + i / step, top + y, plane + i % step);
      // Whole bytes are in the machine's order, and the rest from the highest bit down.
      for (int bit = 0; bit < form.bits; ++bit) {
        const int at = form.bits % 8 == 0 ? i * form.bits + (bit ^ 7) : (i + 1) * form.bits - 1 - bit;
        bytes[y * row_bytes + at / 8] |= (value >> bit & 1) << (7 - at % 8);
      }
    }
  }
  return bytes;
}

class Tiff : public Stills {
 protected:
  void write(const TiffForm& form) {
    job.input = folder / "in.tif";
    const std::unique_ptr<TIFF, void (*)(TIFF*)> file(TIFFOpen(job.input.c_str(), form.mode), TIFFClose);
    TIFF* tiff = file.get();
    for (const auto& [tag, value] : std::initializer_list<std::pair<int, int>>{
             {TIFFTAG_IMAGEWIDTH, form.width},
             {TIFFTAG_IMAGELENGTH, form.height},
             {TIFFTAG_BITSPERSAMPLE, form.bits},
             {TIFFTAG_SAMPLESPERPIXEL, form.samples},
             {TIFFTAG_SAMPLEFORMAT, form.format},
             {TIFFTAG_COMPRESSION, form.compression},
             {TIFFTAG_PHOTOMETRIC, form.photometric},
             {TIFFTAG_PLANARCONFIG, form.separate ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG},
             {form.tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, kBlockSide}}) {
      TIFFSetField(tiff, tag, value);
    }
    if (form.tiled) TIFFSetField(tiff, TIFFTAG_TILEWIDTH, kBlockSide);
    form.more_tags(tiff);
    int index = 0;
    for (int plane = 0; plane < (form.separate ? form.samples : 1); ++plane) {
      for (int y = 0; y < form.height; y += kBlockSide) {
        for (int x = 0; x < form.width; x += form.tiled ? kBlockSide : form.width) {
          std::vector<std::uint8_t> block = tiff_block(form, x, y, plane);
          (form.tiled ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(tiff, index++, block.data(), std::ssize(block));
        }
      }
    }
  }

  Frame read_back(const TiffForm& form) {
    write(form);
    return read_input().at(0);
  }

  static auto flat(const std::vector<std::uint32_t>& pixel) {
    return [pixel](int, int, int channel) { return pixel.at(channel); };
  }

  static auto alpha_of_kind(std::uint16_t kind) {
    return [kind](TIFF* tiff) { TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &kind); };
  }

  static std::uint32_t ramp(int x, int y, int channel) { return 20 + 2 * x + 3 * y + 30 * channel; }

  static int worst_error(const Frame& frame, const std::function<double(int, int, int)>& expected) {
    long worst = 0;
    for (int i = 0; i < frame.plane_count(); ++i) {
      for (int y = 0; y < frame.height(); ++y) {
        for (int x = 0; x < frame.width(); ++x) {
          worst = std::max(worst, std::abs(frame.planes[i].at(x, y) - std::lround(expected(x, y, i))));
        }
      }
    }
    return static_cast<int>(worst);
  }
};

TEST_F(Tiff, JpegInsideIsDecoded) {
  for (const bool tiled : {false, true}) {
    for (const int photometric : {PHOTOMETRIC_RGB, PHOTOMETRIC_YCBCR, PHOTOMETRIC_MINISBLACK}) {
      const Frame frame = read_back({.photometric = photometric,
                                     .samples = photometric == PHOTOMETRIC_MINISBLACK ? 1 : 3,
                                     .compression = COMPRESSION_JPEG,
                                     .tiled = tiled,
                                     .sample = ramp,
                                     .more_tags = [](TIFF* tiff) {
                                       TIFFSetField(tiff, TIFFTAG_JPEGQUALITY, 98);
                                       TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
                                     }});
      EXPECT_LE(worst_error(frame, ramp), 3) << photometric << tiled;
      EXPECT_EQ(warnings, "");
    }
  }
}

TEST_F(Tiff, EveryLayoutOfIntegersIsExact) {
  for (const int bits : {1, 4, 8, 12, 16}) {
    const std::uint32_t white = (1U << bits) - 1;
    const auto sample = [&](int x, int y, int channel) { return (x * 7919 + y * 104729 + channel * 613) & white; };
    const double gain = (bits > 8 ? 65535.0 : 255.0) / white;
    for (int layout = 0; layout < 8; ++layout) {
      const Frame frame = read_back({.bits = bits,
                                     .compression = COMPRESSION_LZW,
                                     .separate = (layout & 1) != 0,
                                     .tiled = (layout & 2) != 0,
                                     .mode = (layout & 4) != 0 ? "wb8" : "w",
                                     .sample = sample});
      EXPECT_EQ(std::pair(frame.width(), frame.height()), std::pair(37, 21));
      EXPECT_EQ(worst_error(frame, [&](int x, int y, int i) { return sample(x, y, i) * gain; }), 0)
          << bits << " bits, layout " << layout;
    }
  }
}

TEST_F(Tiff, SamplesKeepTheirMeaning) {
  const auto pixel = [&](const TiffForm& form) { return first_pixel(read_back(form)); };
  EXPECT_THAT(pixel({.photometric = PHOTOMETRIC_MINISWHITE,
                     .samples = 1,
                     .bits = 1,
                     .compression = COMPRESSION_CCITTFAX4,
                     .sample = flat({0})}),
              ElementsAre(255));
  EXPECT_THAT(pixel({.photometric = PHOTOMETRIC_SEPARATED, .samples = 4, .sample = flat({255, 0, 0, 55})}),
              ElementsAre(0, 200, 200));
  EXPECT_THAT(pixel({.format = SAMPLEFORMAT_INT, .sample = flat({0x80, 0, 0x7F})}), ElementsAre(0, 128, 255));
  EXPECT_THAT(
      pixel({.samples = 4, .sample = flat({51, 10, 0, 51}), .more_tags = alpha_of_kind(EXTRASAMPLE_ASSOCALPHA)}),
      ElementsAre(255, 50, 0, 51));
  EXPECT_THAT(pixel({.photometric = PHOTOMETRIC_MINISBLACK,
                     .samples = 2,
                     .sample = flat({90, 51}),
                     .more_tags = alpha_of_kind(EXTRASAMPLE_UNASSALPHA)}),
              ElementsAre(90, 90, 90, 51));
  EXPECT_THAT(pixel({.samples = 4, .sample = flat({1, 2, 3, 4}), .more_tags = alpha_of_kind(EXTRASAMPLE_UNSPECIFIED)}),
              ElementsAre(1, 2, 3));
  EXPECT_THAT(pixel({.samples = 4, .sample = flat({1, 2, 3, 4})}), ElementsAre(1, 2, 3, 4));
  std::array<std::array<std::uint16_t, 4>, 3> colours{{{0, 0, 0xFFFF}, {0, 0, 0x8080}, {0, 0, 0x1010}}};
  const auto palette = [&](TIFF* tiff) {
    TIFFSetField(tiff, TIFFTAG_COLORMAP, colours[0].data(), colours[1].data(), colours[2].data());
  };
  EXPECT_THAT(
      pixel({.photometric = PHOTOMETRIC_PALETTE, .samples = 1, .bits = 2, .sample = flat({2}), .more_tags = palette}),
      ElementsAre(255, 128, 16));
  EXPECT_THAT(pixel({.photometric = PHOTOMETRIC_CIELAB, .sample = flat({0, 0, 0})}),
              ::testing::Each(::testing::Lt(16)));
}

TEST_F(Tiff, FloatsAreLinearLightUnlessAProfileSaysOtherwise) {
  TiffForm form{.bits = 32,
                .format = SAMPLEFORMAT_IEEEFP,
                .sample = flat({0, std::bit_cast<std::uint32_t>(0.25F), std::bit_cast<std::uint32_t>(1.0F)})};
  EXPECT_THAT(first_pixel(read_back(form)), ElementsAre(0, 35199, 65535));
  const std::string profile = profile_bytes();
  form.more_tags = [&](TIFF* tiff) {
    TIFFSetField(tiff, TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(profile.size()), profile.data());
  };
  EXPECT_THAT(first_pixel(read_back(form)), ElementsAre(0, 16384, 65535));
}

TEST_F(Tiff, IsTurnedUprightOnce) {
  write(
      {.sample = ramp, .more_tags = [](TIFF* tiff) { TIFFSetField(tiff, TIFFTAG_ORIENTATION, ORIENTATION_RIGHTTOP); }});
  export_to("out.tif");
  job.input = job.output;
  const Frame frame = read_input().at(0);
  EXPECT_EQ(frame.width(), 21);
  EXPECT_EQ(worst_error(frame, [](int x, int y, int i) { return ramp(y, 20 - x, i); }), 0);
}

TEST_F(Tiff, FurtherPagesAreNamedAndPreviewsPassedOver) {
  write({.width = 4, .sample = ramp, .more_tags = [](TIFF* tiff) {
           TIFFSetField(tiff, TIFFTAG_SUBFILETYPE, FILETYPE_REDUCEDIMAGE);
         }});
  EXPECT_EQ(read_back({.mode = "a", .sample = ramp}).width(), 37);
  EXPECT_EQ(warnings, "");
  EXPECT_EQ(read_back({.width = 9, .mode = "a", .sample = ramp}).width(), 37);
  EXPECT_THAT(warnings, HasSubstr("2 pages"));
}

TEST_F(Tiff, DamageIsNeverSilent) {
  write({.compression = COMPRESSION_ADOBE_DEFLATE, .sample = ramp});
  constexpr std::size_t kFirstStrip = 8;
  folder.write("in.tif", folder.read("in.tif").replace(kFirstStrip, 4, "junk"));
  EXPECT_EQ(read_input().at(0).planes[0].at(0, 20), ramp(0, 20, 0));
  EXPECT_THAT(warnings, HasSubstr("damaged"));
  write({.height = 8, .compression = COMPRESSION_ADOBE_DEFLATE, .sample = ramp});
  folder.write("in.tif", folder.read("in.tif").replace(kFirstStrip, 4, "junk"));
  EXPECT_THAT([&] { read_input(); }, fails_with("in.tif", "damaged"));
}

TEST_F(Tiff, ASizePastTheLimitIsRefused) {
  write({.mode = "wb", .sample = ramp});
  std::string file = folder.read("in.tif");
  for (const std::uint32_t tag : {TIFFTAG_IMAGEWIDTH, TIFFTAG_IMAGELENGTH}) {
    file.replace(file.rfind(big_endian_bytes(tag, 2) + "\0\3\0\0\0\1"s) + 8, 2, big_endian_bytes(20000, 2));
  }
  folder.write("in.tif", file);
  EXPECT_THAT([&] { read_input(); }, fails_with("in.tif", "20000x20000", "limit"));
}

}  // namespace
}  // namespace whet::test
