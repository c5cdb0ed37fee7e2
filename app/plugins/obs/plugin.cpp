// The filter `whet`, as OBS calls it. No exception leaves these functions.
#include <obs-module.h>

#include <algorithm>
#include <exception>
#include <memory>

#include "plugins/obs/filter.h"

namespace whet::plugins::obs {
namespace {

// Scenes store these by name.
constexpr const char *kStrength = "strength", *kPreset = "preset", *kChain = "chain";

void guarded(const auto& work) noexcept {
  try {
    work();
  } catch (const std::exception& error) {
    blog(LOG_ERROR, "[whet] %s", error.what());
  }
}

void update(void* filter, obs_data_t* settings) {
  guarded([&] {
    static_cast<Filter*>(filter)->set_controls(
        {.strength = std::clamp(obs_data_get_double(settings, kStrength), 0.0, 2.0),
         .preset = obs_data_get_string(settings, kPreset),
         .chain = obs_data_get_string(settings, kChain)});
  });
}

void* create(obs_data_t* settings, obs_source_t* source) {
  std::unique_ptr<Filter> filter;
  guarded([&] { filter = std::make_unique<Filter>(source); });
  if (filter) update(filter.get(), settings);
  return filter.release();
}

void set_defaults(obs_data_t* settings) {
  obs_data_set_default_double(settings, kStrength, 1);
  obs_data_set_default_string(settings, kPreset, "auto");
  obs_data_set_default_string(settings, kChain, "");
}

obs_properties_t* properties_of(void* filter) {
  obs_properties_t* properties = obs_properties_create();
  obs_property_t* presets =
      obs_properties_add_list(properties, kPreset, "Preset", OBS_COMBO_TYPE_EDITABLE, OBS_COMBO_FORMAT_STRING);
  for (int index = 0; const char* name = whet_preset_name(index); ++index)
    obs_property_list_add_string(presets, name, name);
  obs_property_set_long_description(
      presets, "Choose one, or type the name of one that you saved in Whet. webcam also mends the light.");
  obs_properties_add_float_slider(properties, kStrength, "Strength", 0, 2, 0.05);
  obs_property_set_long_description(obs_properties_add_text(properties, kChain, "Chain", OBS_TEXT_DEFAULT),
                                    "Filters to use in place of the preset, such as restore=deblur=0.5,light");
  guarded([&] {
    const std::string problem = filter != nullptr ? static_cast<Filter*>(filter)->problem() : "";
    if (problem.empty()) return;
    const std::string text = "The picture is left as it is: " + problem;
    obs_property_text_set_info_type(obs_properties_add_text(properties, "problem", text.c_str(), OBS_TEXT_INFO),
                                    OBS_TEXT_INFO_WARNING);
  });
  return properties;
}

const obs_source_info kFilter{
    .id = "whet",
    .type = OBS_SOURCE_TYPE_FILTER,
    .output_flags = OBS_SOURCE_ASYNC_VIDEO,
    .get_name = [](void*) { return "Whet"; },
    .create = create,
    .destroy = [](void* filter) { const std::unique_ptr<Filter> owned(static_cast<Filter*>(filter)); },
    .get_defaults = set_defaults,
    .get_properties = properties_of,
    .update = update,
    .video_tick = [](void* filter, float) { static_cast<Filter*>(filter)->release_if_off(); },
    .filter_video = [](void* filter,
                       obs_source_frame* frame) { return static_cast<Filter*>(filter)->filter_next(frame); },
    .filter_remove = [](void* filter, obs_source_t* parent) { static_cast<Filter*>(filter)->release(parent); }};

}  // namespace
}  // namespace whet::plugins::obs

// libobs's own declarations do not make these visible.
#pragma GCC visibility push(default)
OBS_DECLARE_MODULE()

extern "C" bool obs_module_load() {
  obs_register_source(&whet::plugins::obs::kFilter);
  return true;
}
#pragma GCC visibility pop
