// The Outlet for a v4l2loopback device, which every browser and meeting program reads.
#pragma once

#include <vector>

#include "devices/virtual_camera/outlet.h"

namespace whet {

inline constexpr std::string_view kInstallLoopback = "sudo apt install v4l2loopback-dkms linux-headers-$(uname -r)";
inline constexpr std::string_view kLoadLoopback =
    "sudo modprobe v4l2loopback video_nr=10 exclusive_caps=1 card_label=Whet";

std::unique_ptr<Outlet> open_loopback(const std::string& node);
// Any of the `nodes` may be a real camera.
std::unique_ptr<Outlet> open_first_free_loopback(const std::vector<std::string>& nodes);

}  // namespace whet
