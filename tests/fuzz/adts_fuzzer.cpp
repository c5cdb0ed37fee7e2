#include "fuzz.h"
#include "media/ffmpeg/log.h"
#include "media/output/broadcast_aac.h"

void whet::fuzz::try_text(std::string_view text) {
  ff::capture_log();
  const ff::PacketPtr packet = ff::new_packet();
  require(av_new_packet(packet.get(), static_cast<int>(text.size())) == 0);
  std::ranges::copy(text, packet->data);
  const std::optional<AacFormat> format = stated_aac_format(*packet);
  if (!format) return;
  AVChannelLayout layout{};
  require(format->sample_rate > 0 && av_channel_layout_from_string(&layout, format->layout) == 0);
  const ff::ParametersPtr sound(ff::allocated(avcodec_parameters_alloc()));
  sound->codec_type = AVMEDIA_TYPE_AUDIO;
  sound->codec_id = AV_CODEC_ID_AAC;
  require(!AacHeaderMover(*sound).strip(*packet) || packet->size < std::ssize(text));
}
