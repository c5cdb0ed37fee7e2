#include "devices/virtual_camera/outlet.h"

#include "devices/camera/device.h"
#include "devices/virtual_camera/loopback.h"
#include "devices/virtual_camera/pipewire_camera.h"
#include "media/input/address.h"

namespace whet {

bool names_a_camera(const std::string& output) {
  return output == kFirstFreeLoopback || output == kPipeWireCamera || is_video_node(output);
}

std::unique_ptr<Outlet> open_outlet(const std::string& output) {
  if (output == kPipeWireCamera) return open_pipewire_camera();
  return output == kFirstFreeLoopback ? open_first_free_loopback(video_nodes()) : open_loopback(output);
}

}  // namespace whet
