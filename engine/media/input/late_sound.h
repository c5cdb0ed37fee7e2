// MPEG streams announce a sound track at the start, but describe it only in its own packets.
#pragma once

#include "media/input/address.h"
#include "media/side_streams.h"
#include "media/source_options.h"

namespace whet {

// Completes the tracks that begin too late for FFmpeg's first look, by reading the file a second time.
void describe_late_sound(const Address& file, const SourceOptions& options, SideStreams& side_streams);

}  // namespace whet
