#include "gpu/gl/gpu_list.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <cstdlib>
#include <filesystem>

#include "core/error.h"
#include "core/text.h"

namespace whet::gpu {
namespace {

// Empty where the driver has no answer.
std::string device_string(EGLDeviceEXT device, EGLint what) {
  const auto query = reinterpret_cast<PFNEGLQUERYDEVICESTRINGEXTPROC>(eglGetProcAddress("eglQueryDeviceStringEXT"));
  const char* text = query != nullptr ? query(device, what) : nullptr;
  return text != nullptr ? text : "";
}

// Few drivers name a device before it has a context, so the kernel's driver stands in.
std::string name_of(EGLDeviceEXT device) {
  if (std::string renderer = device_string(device, EGL_RENDERER_EXT); !renderer.empty()) return renderer;
  const std::filesystem::path node = device_string(device, EGL_DRM_DEVICE_FILE_EXT);
  if (node.empty()) return "an unnamed GPU";
  std::error_code failure;
  const auto driver = std::filesystem::read_symlink("/sys/class/drm" / node.filename() / "device/driver", failure);
  return failure ? node.string() : fmt::format("{} at {}", driver.filename().string(), node.string());
}

}  // namespace

bool has_gpu_node() {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/dev/dri", ignored)) {
    if (entry.path().filename().string().starts_with("renderD")) return true;
  }
  // NVIDIA's driver works without a render node.
  return std::filesystem::exists("/dev/nvidiactl", ignored);
}

std::vector<Gpu> list_gpus() {
  if (!has_gpu_node()) return {};
  const auto list = reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"));
  EGLint count = 0;
  if (list == nullptr || list(0, nullptr, &count) != EGL_TRUE || count == 0) return {};
  std::vector<EGLDeviceEXT> devices(count);
  if (list(count, devices.data(), &count) != EGL_TRUE) return {};
  devices.resize(count);
  std::vector<Gpu> gpus;
  for (EGLDeviceEXT device : devices) {
    if (device_string(device, EGL_EXTENSIONS).find("device_software") != std::string::npos) continue;
    gpus.push_back({device, name_of(device)});
  }
  return gpus;
}

std::string numbered(const std::vector<Gpu>& gpus) {
  std::string text;
  for (std::size_t at = 0; at < gpus.size(); ++at)
    text += fmt::format("{}{}: {}", at > 0 ? ", " : "", at, gpus[at].name);
  return text;
}

std::string_view gpu_choice() {
  const char* choice = std::getenv("WHET_GPU");  // NOLINT(concurrency-mt-unsafe): nothing sets one once threads run
  return choice != nullptr ? choice : "";
}

std::vector<Gpu> chosen_among(std::vector<Gpu> gpus, std::string_view choice) {
  if (choice.empty()) return gpus;
  for (std::size_t at = 0; at < gpus.size(); ++at) {
    if (choice == std::to_string(at)) return {gpus[at]};
  }
  throw Error("WHET_GPU is '{}', but {}", printable(choice),
              gpus.empty() ? "no GPU was found" : "the GPUs are " + numbered(gpus));
}

}  // namespace whet::gpu
