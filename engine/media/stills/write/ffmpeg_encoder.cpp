#include <algorithm>
#include <array>

#include "media/ffmpeg/decoder.h"
#include "media/output/encoder_settings.h"
#include "media/stills/write/still_encoder.h"

namespace whet {
namespace {

using QuantisationTable = std::array<std::uint8_t, 64>;

// From annex K of ITU-T T.81. They are what a quality of 50 means.
// clang-format off
constexpr QuantisationTable kLumaTable{
    16, 11, 10, 16,  24,  40,  51,  61,
    12, 12, 14, 19,  26,  58,  60,  55,
    14, 13, 16, 24,  40,  57,  69,  56,
    14, 17, 22, 29,  51,  87,  80,  62,
    18, 22, 37, 56,  68, 109, 103,  77,
    24, 35, 55, 64,  81, 104, 113,  92,
    49, 64, 78, 87, 103, 121, 120, 101,
    72, 92, 95, 98, 112, 100, 103,  99};
constexpr QuantisationTable kChromaTable{
    17, 18, 24, 47, 99, 99, 99, 99,
    18, 21, 26, 66, 99, 99, 99, 99,
    24, 26, 56, 99, 99, 99, 99, 99,
    47, 66, 99, 99, 99, 99, 99, 99,
    99, 99, 99, 99, 99, 99, 99, 99,
    99, 99, 99, 99, 99, 99, 99, 99,
    99, 99, 99, 99, 99, 99, 99, 99,
    99, 99, 99, 99, 99, 99, 99, 99};
// clang-format on

// By libjpeg's rule, so that a quality means what it does in other programs. The encoder frees it.
std::uint16_t* scaled_table(const QuantisationTable& table, int quality) {
  const int percent = quality < 50 ? 5000 / quality : 200 - 2 * quality;
  auto* steps = static_cast<std::uint16_t*>(ff::allocated(av_malloc_array(table.size(), sizeof(std::uint16_t))));
  std::ranges::transform(table, steps, [&](int step) { return std::clamp((step * percent + 50) / 100, 1, 255); });
  return steps;
}

ff::CodecPtr encoder_for(const AVFrame& picture, const char* name) {
  const AVCodec* found = avcodec_find_encoder_by_name(name);
  if (found == nullptr) throw Error("this FFmpeg has no {} encoder; choose another extension", name);
  ff::CodecPtr encoder = new_encoder(found, picture);
  encoder->time_base = {1, 25};
  return encoder;
}

ByteVector encode_with(ff::CodecPtr encoder, ff::Dictionary options, const AVFrame& picture, Codec codec) {
  const std::string action = fmt::format("encode {}x{} as {}", picture.width, picture.height, name_of(codec));
  ff::check(avcodec_open2(encoder.get(), encoder->codec, options.address()), action);
  const ff::PacketPtr packet = ff::new_packet();
  ff::check(avcodec_send_frame(encoder.get(), &picture), action);
  ff::check(avcodec_send_frame(encoder.get(), nullptr), action);
  ff::check(avcodec_receive_packet(encoder.get(), packet.get()), action);
  encoder.reset();  // before the copy, since it holds a picture's worth of memory
  return {packet->data, packet->data + packet->size};
}

}  // namespace

ByteVector encode_png(const AVFrame& picture) {
  ff::CodecPtr encoder = encoder_for(picture, "png");
  ff::Dictionary options;
  options.set("pred", "mixed");
  return encode_with(std::move(encoder), std::move(options), picture, Codec::kPng);
}

ByteVector encode_jpeg(const AVFrame& picture, std::optional<int> quality) {
  constexpr int kLongestSide = 65500;
  constexpr int kTablesAsGiven = 8;
  if (std::max(picture.width, picture.height) > kLongestSide) {
    throw Error("JPEG holds at most {} pixels a side, not {}x{}; choose .png or .tif", kLongestSide, picture.width,
                picture.height);
  }
  ff::CodecPtr encoder = encoder_for(picture, "mjpeg");
  if (quality) {
    encoder->intra_matrix = scaled_table(kLumaTable, *quality);
    encoder->chroma_intra_matrix = scaled_table(kChromaTable, *quality);
  } else {
    // Threads rule out fitted Huffman tables, which whoever sets a quality would miss.
    ff::set_threads(*encoder, ff::Latency::kLow);
  }
  ff::Dictionary options;
  for (const char* bound : {"qmin", "qmax"}) options.set(bound, quality ? kTablesAsGiven : 1);
  return encode_with(std::move(encoder), std::move(options), picture, Codec::kJpeg);
}

}  // namespace whet
