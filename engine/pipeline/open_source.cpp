#include "pipeline/open_source.h"

#include <fmt/core.h>

#include <filesystem>

#include "devices/camera/camera_source.h"
#include "media/input/demo_source.h"
#include "media/input/file_source.h"
#include "media/stills/read/open_image.h"
#include "media/stills/read/sequence.h"

namespace whet {

std::unique_ptr<Source> open_source(const std::string& input, const SourceOptions& options) {
  if (std::unique_ptr<Source> stills = open_sequence_source(input, options)) return stills;
  const Address address = resolve_input(input);
  if (address.kind == Address::Kind::kCamera) return open_camera_source(address.location, options);
  if (options.camera != CameraRequest()) {
    options.warn({fmt::format("{} is not a camera, so a camera mode does nothing", address.name), Remedy::kCameraMode});
  }
  if (address.kind == Address::Kind::kDemo) return open_demo_source();
  if (std::unique_ptr<Source> image = open_image_source(address, options)) return image;
  return open_file_source(address, options);
}

bool is_a_file(const std::string& input) {
  std::error_code missing;
  return std::filesystem::is_regular_file(input, missing);
}

}  // namespace whet
