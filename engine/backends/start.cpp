#include "backends/start.h"

#include <optional>
#include <utility>

#include "backends/accelerators.h"
#include "core/error.h"
#include "core/steady_time.h"
#include "gpu/cuda/loader.h"
#include "gpu/gl/device.h"
#include "gpu/gl/gpu_list.h"

namespace whet {
namespace {

struct HardwareGl {
  std::optional<Accelerator> accelerator;
  std::string description;
};

HardwareGl try_hardware_gl() {
  try {
    gpu::GlDevice& device = gpu::GlDevice::get(gpu::Renderers::kHardware);
    const Accelerator shaders = gl_accelerator(device);
    compare_with_cpu(shaders);
    return {.accelerator = shaders,
            .description = fmt::format("OpenGL on {}, which passed the start-up comparison with the CPU",
                                       device.context().renderer())};
  } catch (const Error& error) {
    return {.description = fmt::format("{}, since {}", cpu_backend().describe(), error.what())};
  }
}

const HardwareGl& hardware_gl() {
  static const HardwareGl tried = try_hardware_gl();
  return tried;
}

Accelerator hardware_gl_on_demand() {
  return {.backend = Backend::kGl,
          .takes = [](const FilterSpec& filter) { return has_shaders(filter) && hardware_gl().accelerator; },
          .make_batch = [] { return hardware_gl().accelerator->make_batch(); },
          .may_fall_back = true,
          .race_clock = steady_seconds};
}

Backends start_gl() {
  gpu::GlDevice& device = gpu::GlDevice::get(gpu::Renderers::kAny);
  return {.accelerators = {gl_accelerator(device)},
          .describe =
              [&context = device.context()] {
                return fmt::format("OpenGL on {}{}", context.renderer(),
                                   context.is_hardware() ? "" : ", a software renderer");
              },
          .emulated = !device.context().is_hardware()};
}

Backends start_cuda() {
  const gpu::cuda::Module& module = gpu::cuda::load_module();
  std::string name;
  try {
    name = module.device_name();
  } catch (const std::runtime_error& error) {
    throw Error("there is no usable CUDA device: {}", error.what());
  }
  const Accelerator cuda = cuda_accelerator(module);
  compare_with_cpu(cuda);
  return {.accelerators = {cuda, hardware_gl_on_demand()}, .describe = [name = std::move(name)] {
            return fmt::format("cuFFT on {}; for other filters, {}", name, hardware_gl().description);
          }};
}

std::string gpus_to_choose_from() {
  const std::vector<gpu::Gpu> gpus = gpu::list_gpus();
  return gpus.size() > 1 ? "; WHET_GPU chooses among " + gpu::numbered(gpus) : "";
}

// Throws Error with the bare cause.
Backends start(Backend backend) {
  switch (backend) {
    case Backend::kAuto:
      return {.accelerators = {hardware_gl_on_demand()}, .describe = [] { return hardware_gl().description; }};
    case Backend::kGl:
      return start_gl();
    case Backend::kCuda:
      return start_cuda();
    case Backend::kCpu:
      break;
  }
  return cpu_backend();
}

}  // namespace

Backends start_backends(Backend backend) {
  try {
    return start(backend);
  } catch (const Error& cause) {
    throw Error("the {} back end cannot start: {}; choose the auto or cpu back end", name_of(backend), cause.what());
  }
}

std::vector<BackendStatus> probe_backends() {
  std::vector<BackendStatus> statuses;
  for (const Backend backend : {Backend::kAuto, Backend::kCpu, Backend::kGl, Backend::kCuda}) {
    try {
      statuses.push_back({.backend = backend, .available = true, .detail = start(backend).describe()});
      if (backend == Backend::kGl) statuses.back().detail += gpus_to_choose_from();
    } catch (const Error& error) {
      statuses.push_back({.backend = backend, .detail = error.what()});
    }
  }
  return statuses;
}

}  // namespace whet
