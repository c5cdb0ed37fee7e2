// The functions of the C header. No exception leaves them.
#include "whet/whet.h"

#include <memory>
#include <new>
#include <string>
#include <vector>

#include "filters/preset_library.h"
#include "library/context.h"
#include "library/host_picture.h"

using whet::library::ArgumentError;
using whet::library::Context;

// NOLINTNEXTLINE(readability-identifier-naming): the C header names it
struct whet_context {
  Context context;
  std::string cause;
  const char* message = "";
};

namespace {

constexpr const char* kOutOfMemory = "out of memory";

whet_status status_of(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) return WHET_ERROR_MEMORY;
  if (dynamic_cast<const ArgumentError*>(&error) != nullptr) return WHET_ERROR_ARGUMENT;
  return dynamic_cast<const whet::Error*>(&error) != nullptr ? WHET_ERROR_CHAIN : WHET_ERROR_INTERNAL;
}

whet_status guarded(whet_context* handle, const auto& work) noexcept {
  if (handle == nullptr) return WHET_ERROR_ARGUMENT;
  handle->message = "";
  try {
    work(handle->context);
    return WHET_OK;
  } catch (const std::exception& error) {
    handle->message = kOutOfMemory;
    try {
      if (status_of(error) != WHET_ERROR_MEMORY) handle->message = handle->cause.assign(error.what()).c_str();
    } catch (const std::bad_alloc&) {
      return WHET_ERROR_MEMORY;
    }
    return status_of(error);
  }
}

template <typename T>
T* present(T* pointer, const char* name) {
  if (pointer == nullptr) throw ArgumentError("{} is NULL", name);
  return pointer;
}

}  // namespace

const char* whet_version() { return WHET_VERSION; }

const char* whet_preset_name(int index) {
  try {
    static const std::vector<whet::Preset> presets = whet::builtin_presets();
    return index >= 0 && index < std::ssize(presets) ? presets[index].name.c_str() : nullptr;
  } catch (const std::exception&) {
    return nullptr;
  }
}

whet_status whet_open(whet_context** context, int threads, unsigned flags) {
  if (context == nullptr) return WHET_ERROR_ARGUMENT;
  *context = nullptr;
  try {
    *context = new whet_context{.context = Context(threads, flags)};
    return WHET_OK;
  } catch (const std::exception& error) {
    return status_of(error);
  }
}

void whet_close(whet_context* context) { const std::unique_ptr<whet_context> owned(context); }

whet_status whet_set_preset(whet_context* context, const char* name) {
  return guarded(context,
                 [&](Context& self) { self.set_chain(whet::PresetLibrary().find(present(name, "the preset")).chain); });
}

whet_status whet_set_chain(whet_context* context, const char* chain) {
  return guarded(context, [&](Context& self) { self.set_chain(whet::parse_chain(present(chain, "the chain"))); });
}

whet_status whet_set_strength(whet_context* context, double strength) {
  return guarded(context, [&](Context& self) { self.set_strength(strength); });
}

whet_status whet_set_time_limit(whet_context* context, double seconds) {
  return guarded(context, [&](Context& self) { self.set_time_limit(seconds); });
}

whet_status whet_describe_result(whet_context* context, const whet_picture* in, whet_picture* out) {
  return guarded(context,
                 [&](Context& self) { self.describe_result(*present(in, "the input"), *present(out, "the output")); });
}

whet_status whet_process(whet_context* context, const whet_picture* in, const whet_picture* out) {
  return guarded(context, [&](Context& self) { self.process(*present(in, "the input"), *present(out, "the output")); });
}

void whet_flush(whet_context* context) {
  guarded(context, [](Context& self) { self.flush(); });
}

const char* whet_message(const whet_context* context) {
  return context != nullptr ? context->message : "the context is NULL";
}
