// Sharpens an input into a virtual camera, in real time.
#pragma once

#include "devices/virtual_camera/outlet.h"
#include "pipeline/export.h"

namespace whet {

// Returns the number of frames sent. It ends normally at the input's end or once stopped; a still is shown until then.
// While a camera or a stream that it has had is away, it sends black and waits. The job's output and encoding take no
// part.
std::int64_t run_relay(const ExportJob& job, std::unique_ptr<Outlet> outlet);

}  // namespace whet
