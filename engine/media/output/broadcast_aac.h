// Broadcast AAC (ADTS) has a header on each packet, which other containers store once for the whole track.
#pragma once

extern "C" {
#include <libavcodec/bsf.h>
}

#include <optional>

#include "media/ffmpeg/handles.h"

namespace whet {

struct AacFormat {
  int sample_rate = 0;
  const char* layout = nullptr;  // as FFmpeg names it

  bool operator==(const AacFormat&) const = default;
};

// Nothing if the packet has no header, or one that leaves the layout to the payload.
std::optional<AacFormat> stated_aac_format(const AVPacket& packet);

// FFmpeg would move the header by itself, but not in a recording.
class AacHeaderMover {
 public:
  explicit AacHeaderMover(const AVCodecParameters& sound);
  // False for a damaged packet.
  bool strip(AVPacket& packet);

 private:
  ff::Handle<AVBSFContext, av_bsf_free> filter_;
};

}  // namespace whet
