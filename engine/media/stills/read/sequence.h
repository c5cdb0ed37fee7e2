// Numbered stills, read as a clip.
#pragma once

#include <string>

#include "media/source.h"
#include "media/source_options.h"

namespace whet {

// Null if `input` is to be taken as an ordinary name. It warns, or throws Error, where that looks like a mistake.
std::unique_ptr<Source> open_sequence_source(const std::string& input, const SourceOptions& options);

}  // namespace whet
