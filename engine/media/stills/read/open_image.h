// Opens the stills and animations that FFmpeg misreads, with their formats' own libraries.
#pragma once

#include "media/input/address.h"
#include "media/source.h"
#include "media/source_options.h"

namespace whet {

// Null for anything else, of which it has then consumed nothing.
std::unique_ptr<Source> open_image_source(const Address& address, const SourceOptions& options);

}  // namespace whet
