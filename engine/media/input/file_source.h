// The Source for whatever FFmpeg demuxes: files, stills, pipes and streams.
#pragma once

#include "media/input/address.h"
#include "media/source.h"
#include "media/source_options.h"

namespace whet {

std::unique_ptr<Source> open_file_source(const Address& address, const SourceOptions& options);

// The length of a file that does not state one, found by reading through it without decoding.
double scan_duration(const std::string& path, std::stop_token stop = {});

}  // namespace whet
