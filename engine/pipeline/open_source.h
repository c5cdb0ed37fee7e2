// Opens whatever an INPUT word names.
#pragma once

#include <memory>
#include <string>

#include "media/source.h"
#include "media/source_options.h"

namespace whet {

// `input` is a file, "-", a camera's device, a URL or "demo". A file that exists always wins.
// Throws Error, or CameraError for a camera.
std::unique_ptr<Source> open_source(const std::string& input, const SourceOptions& options = {});
// A regular one, which can be read more than once.
bool is_a_file(const std::string& input);

}  // namespace whet
