#include "core/shared_library.h"

#include <dlfcn.h>

#include "core/error.h"
#include "core/memory.h"

namespace whet {

SharedLibrary::SharedLibrary(const char* file, const char* purpose)
    : file_(file), purpose_(purpose), handle_(dlopen(file, RTLD_LAZY | RTLD_LOCAL)) {
  if (handle_ != nullptr) return;
  throw_if_memory_is_short();
  // NOLINTNEXTLINE(concurrency-mt-unsafe): glibc keeps the message for each thread
  throw Error("cannot {}: {} does not load ({}); install it", purpose, file, dlerror());
}

void* SharedLibrary::find(const char* function) const {
  void* address = dlsym(handle_, function);
  if (address == nullptr) throw Error("cannot {}: {} lacks {}; install a later release", purpose_, file_, function);
  return address;
}

}  // namespace whet
