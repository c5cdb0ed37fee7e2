#include "gpu/cuda/loader.h"

#include <dlfcn.h>

#include <filesystem>

#include "core/error.h"

namespace whet::gpu::cuda {

const Module& load_module(std::string_view program) {
  std::error_code ignored;
  const std::filesystem::path folder = std::filesystem::weakly_canonical(program, ignored).parent_path();
  for (const char* place : {WHET_CUDA_FILE, WHET_CUDA_INSTALLED}) {
    const std::filesystem::path file = (folder / place).lexically_normal();
    // A relative path would load whatever is in the current folder.
    if (!file.is_absolute() || !std::filesystem::exists(file, ignored)) continue;
    void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
    // NOLINTNEXTLINE(concurrency-mt-unsafe): glibc keeps the message for each thread
    if (library == nullptr) throw Error("the CUDA module does not load: {}", dlerror());
    if (const void* module = dlsym(library, kModuleSymbol)) return *static_cast<const Module*>(module);
    dlclose(library);
    throw Error("the CUDA module {} is from another release of Whet", file.string());
  }
  throw Error("there is no CUDA module, which is built only where the CUDA toolkit is found");
}

}  // namespace whet::gpu::cuda
