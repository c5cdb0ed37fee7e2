#include "media/output/broadcast_aac.h"

#include <array>

namespace whet {

std::optional<AacFormat> stated_aac_format(const AVPacket& packet) {
  constexpr int kHeaderBytes = 7;
  static constexpr std::array kRates{96000, 88200, 64000, 48000, 44100, 32000, 24000,
                                     22050, 16000, 12000, 11025, 8000,  7350};
  static constexpr std::array kLayouts{"mono", "stereo", "3.0", "4.0", "5.0", "5.1", "7.1"};
  const std::uint8_t* header = packet.data;
  if (packet.size < kHeaderBytes || header[0] != 0xFF || (header[1] & 0xF6) != 0xF0) return std::nullopt;
  const std::size_t rate = header[2] >> 2 & 15;
  const std::size_t layout = (header[2] & 1) << 2 | header[3] >> 6;
  if (rate >= kRates.size() || layout == 0) return std::nullopt;
  return AacFormat{.sample_rate = kRates.at(rate), .layout = kLayouts.at(layout - 1)};
}

AacHeaderMover::AacHeaderMover(const AVCodecParameters& sound) {
  constexpr std::string_view kAction = "copy the sound";
  AVBSFContext* filter = nullptr;
  ff::check(av_bsf_list_parse_str("aac_adtstoasc", &filter), kAction);
  filter_.reset(filter);
  ff::check(avcodec_parameters_copy(filter->par_in, &sound), kAction);
  ff::check(av_bsf_init(filter), kAction);
}

bool AacHeaderMover::strip(AVPacket& packet) {
  return av_bsf_send_packet(filter_.get(), &packet) >= 0 && av_bsf_receive_packet(filter_.get(), &packet) >= 0;
}

}  // namespace whet
