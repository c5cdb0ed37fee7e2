// The Sinks for a still, which takes the first frame, and for numbered stills, which take them all.
#pragma once

#include "media/writer.h"

namespace whet {

// Claims the output at once, so that a name that cannot be written fails before any work.
std::unique_ptr<Sink> open_still_writer(WriterOptions options);

}  // namespace whet
