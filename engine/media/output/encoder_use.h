// Settles a clip's codec and rate: the master's, or those of a file for sending.
#pragma once

#include "media/output/encoders.h"
#include "media/writer.h"

namespace whet {

// For frames like `first`. Throws UsageError.
EncoderUse encoder_use_for(const WriterOptions& options, const Container& container, const Frame& first);

}  // namespace whet
