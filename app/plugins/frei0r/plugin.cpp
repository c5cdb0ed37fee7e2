// The functions that a frei0r host calls. No exception leaves them.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <limits>
#include <memory>
#include <mutex>
#include <string_view>
#include <utility>

#include "plugins/effect.h"

#pragma GCC visibility push(default)
extern "C" {
#include <frei0r.h>
}
#pragma GCC visibility pop

namespace {

using whet::plugins::Controls;
using whet::plugins::Effect;
using whet::plugins::Failure;

// Projects store these by position and by name.
enum Index : std::uint8_t { kStrength, kPreset, kChain };
constexpr std::array<f0r_param_info_t, 3> kParameters{{
    {.name = "strength", .type = F0R_PARAM_DOUBLE, .explanation = "0 changes nothing, 0.5 is normal, 1 is double"},
    {.name = "preset", .type = F0R_PARAM_STRING, .explanation = "A built-in preset, one of yours, or a file"},
    {.name = "chain", .type = F0R_PARAM_STRING, .explanation = "Filters to use in place of the preset"},
}};

int side(unsigned int pixels) {
  return static_cast<int>(std::min<unsigned int>(pixels, std::numeric_limits<int>::max()));
}

struct Instance {
  Instance(unsigned int width, unsigned int height)
      : shape{.format = WHET_FORMAT_RGBA,
              .width = side(width),
              .height = side(height),
              .strides = {std::ptrdiff_t{4} * width}},
        bytes(sizeof(std::uint32_t) * width * height) {}

  whet_picture picture_at(const std::uint32_t* pixels) const {
    whet_picture picture = shape;
    picture.planes[0] = const_cast<std::uint32_t*>(pixels);
    return picture;
  }

  std::mutex mutex;  // MLT may call one instance on several slices at once
  Controls controls;
  Effect effect{WHET_NO_EARLIER_FRAMES};  // hosts skip frames, and share them among instances
  whet_picture shape;
  std::size_t bytes;
};

// A host may make an instance for each of its threads, and all of them meet the same fault.
void complain(const char* message) noexcept {
  static std::mutex mutex;
  static std::size_t last = 0;
  const std::scoped_lock lock(mutex);
  const std::size_t hash = std::hash<std::string_view>()(message);
  if (std::exchange(last, hash) != hash) std::fprintf(stderr, "whet: the picture is left as it is: %s\n", message);
}

void guarded(const auto& work) noexcept {
  try {
    work();
  } catch (const std::exception& error) {
    complain(error.what());
  }
}

void with_instance(f0r_instance_t handle, const auto& work) noexcept {
  if (handle == nullptr) return;
  Instance& instance = *static_cast<Instance*>(handle);
  const std::scoped_lock lock(instance.mutex);
  guarded([&] { work(instance); });
}

bool apply(Instance& self, const std::uint32_t* in, std::uint32_t* out) {
  try {
    return self.effect.apply(self.controls, self.picture_at(in), self.picture_at(out));
  } catch (const Failure& failure) {
    // MLT reads "um=gain=2" as a key frame at the time "um", and hands over "gain=2".
    if (self.effect.follows() || self.controls.chain.find('=') == std::string::npos) throw;
    throw Failure(std::string(failure.what()) + "; in Kdenlive and melt, write 0= before the chain");
  }
}

std::string* text_at(Controls& controls, int index) {
  if (index == kPreset) return &controls.preset;
  return index == kChain ? &controls.chain : nullptr;
}

}  // namespace

int f0r_init() { return 1; }

void f0r_deinit() {}

void f0r_get_plugin_info(f0r_plugin_info_t* info) {
  *info = {.name = "Whet",
           .author = "The Whet maintainers",
           .plugin_type = F0R_PLUGIN_TYPE_FILTER,
           .color_model = F0R_COLOR_MODEL_RGBA8888,
           .frei0r_version = FREI0R_MAJOR_VERSION,
           .major_version = WHET_VERSION_MAJOR,
           .minor_version = WHET_VERSION_MINOR,
           .num_params = kParameters.size(),
           .explanation = "Deblurs, denoises and sharpens"};
}

void f0r_get_param_info(f0r_param_info_t* info, int param_index) {
  if (param_index >= 0 && param_index < std::ssize(kParameters)) *info = kParameters[param_index];
}

f0r_instance_t f0r_construct(unsigned int width, unsigned int height) {
  std::unique_ptr<Instance> instance;
  guarded([&] { instance = std::make_unique<Instance>(width, height); });
  return instance.release();
}

void f0r_destruct(f0r_instance_t instance) { const std::unique_ptr<Instance> owned(static_cast<Instance*>(instance)); }

void f0r_set_param_value(f0r_instance_t instance, f0r_param_t param, int param_index) {
  with_instance(instance, [&](Instance& self) {
    if (param_index == kStrength) {
      const double strength = *static_cast<f0r_param_double*>(param);
      self.controls.strength = std::isnan(strength) ? Controls().strength : 2 * std::clamp(strength, 0.0, 1.0);
    } else if (std::string* text = text_at(self.controls, param_index)) {
      const char* given = *static_cast<f0r_param_string*>(param);
      *text = given != nullptr ? given : "";
    }
  });
}

void f0r_get_param_value(f0r_instance_t instance, f0r_param_t param, int param_index) {
  with_instance(instance, [&](Instance& self) {
    if (param_index == kStrength) {
      *static_cast<f0r_param_double*>(param) = self.controls.strength / 2;
    } else if (std::string* text = text_at(self.controls, param_index)) {
      *static_cast<f0r_param_string*>(param) = text->data();
    }
  });
}

void f0r_update(f0r_instance_t instance, double /*time*/, const std::uint32_t* inframe, std::uint32_t* outframe) {
  with_instance(instance, [&](Instance& self) {
    if (self.bytes == 0) return;
    bool filtered = false;
    guarded([&] { filtered = apply(self, inframe, outframe); });
    if (!filtered) std::memmove(outframe, inframe, self.bytes);
  });
}
