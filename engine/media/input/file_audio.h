// The audio of a file, for playing. It reads the file for itself, so it neither waits for pictures nor slows a seek.
#pragma once

#include <memory>

#include "media/audio_source.h"
#include "media/input/address.h"
#include "media/source_options.h"

namespace whet {

// `origin` is the first picture's time on the file's clock. The file is opened at the first seek.
std::shared_ptr<AudioSource> open_file_audio(const Address& address, const SourceOptions& options, double origin);

}  // namespace whet
