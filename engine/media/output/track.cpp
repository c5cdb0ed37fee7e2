#include "media/output/track.h"

namespace whet {

AVStream& TrackSetting::add_stream(const AVCodecContext* encoder) const {
  AVStream& stream = muxer.add_stream(encoder != nullptr ? encoder->time_base : input.time_base);
  ff::check(encoder != nullptr ? avcodec_parameters_from_context(stream.codecpar, encoder)
                               : avcodec_parameters_copy(stream.codecpar, input.parameters.get()),
            "describe " + input.name());
  stream.codecpar->codec_tag = 0;  // Each container has tags of its own.
  stream.disposition = input.disposition;
  ff::add_tags(stream.metadata, input.tags);
  return stream;
}

}  // namespace whet
