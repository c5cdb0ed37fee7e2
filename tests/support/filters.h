// Runs one filter on the CPU, from its spelling in a chain. A test that includes this links whet_filters.
#pragma once

#include <memory>
#include <string_view>

#include "filters/chain_runner.h"

namespace whet::test {

inline std::unique_ptr<Filter> prepared(std::string_view text, const PlaneFormat& format) {
  const Stage stage = parse_chain(text).front();
  std::unique_ptr<Filter> filter = stage.filter->make();
  filter->prepare(stage.settings, {.width = format.width, .height = format.height, .depth = format.depth});
  return filter;
}

inline Plane filtered(std::string_view text, const Plane& in) { return ChainRunner(parse_chain(text)).run(in); }

}  // namespace whet::test
