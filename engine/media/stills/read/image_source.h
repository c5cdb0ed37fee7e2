// The Source over an ImageDecoder.
#pragma once

#include "media/source.h"
#include "media/stills/read/image_decoder.h"

namespace whet {

// A single picture is a still, and more are a clip.
std::unique_ptr<Source> make_image_source(std::string name, std::unique_ptr<ImageDecoder> decoder,
                                          const SourceOptions& options);

}  // namespace whet
