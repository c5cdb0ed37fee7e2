// The Outlet for a v4l2loopback device, which every browser and meeting program reads.
#pragma once

#include <vector>

#include "devices/virtual_camera/outlet.h"

namespace whet {

std::unique_ptr<Outlet> open_loopback(const std::string& node);
// Any of the `nodes` may be a real camera.
std::unique_ptr<Outlet> open_first_free_loopback(const std::vector<std::string>& nodes);

}  // namespace whet
