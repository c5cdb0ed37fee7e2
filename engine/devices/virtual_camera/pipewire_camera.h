// The Outlet that is a camera in PipeWire. Nothing else in the project names libpipewire.
#pragma once

#include "devices/virtual_camera/outlet.h"

namespace whet {

std::unique_ptr<Outlet> open_pipewire_camera();

}  // namespace whet
