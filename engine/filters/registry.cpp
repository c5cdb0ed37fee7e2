#include "filters/registry.h"

#include "core/error.h"
#include "core/text.h"
#include "filters/specs.h"

namespace whet {

std::span<const FilterSpec> all_filters() {
  static const std::vector<FilterSpec> filters{
      restore_spec(), upscale_spec(),   light_spec(), um_spec(),      sdg_spec(),  sobel_spec(),
      mfb_spec(),     reshuffle_spec(), gck_spec(),   pyramid_spec(), crop_spec(), scale_spec(),
  };
  return filters;
}

const FilterSpec& find_filter(std::string_view name) {
  std::vector<std::string_view> names;
  for (const FilterSpec& filter : all_filters()) {
    if (filter.name == name) return filter;
    names.push_back(filter.name);
  }
  throw UsageError("there is no filter '{}'{}; use {}", printable(name),
                   parse_number(name.substr(0, name.find(':'))) ? " (write decimals with a point)" : "",
                   alternatives(names));
}

}  // namespace whet
