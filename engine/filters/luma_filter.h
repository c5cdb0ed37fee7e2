// The short way to write a filter of luma alone: planes in, and a plane out.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "filters/filter.h"

namespace whet {

// Its functions are used as those of Filter are.
class LumaFilter {
 public:
  LumaFilter() = default;
  LumaFilter(const LumaFilter&) = delete;
  LumaFilter& operator=(const LumaFilter&) = delete;
  virtual ~LumaFilter() = default;

  virtual void prepare(const Settings& settings, const PlaneFormat& format) = 0;
  // `in` is the present plane, and then History::window earlier ones, newest first.
  // `out` is a fresh plane of the same format.
  virtual void run(std::span<const Plane> in, Plane& out) = 0;
  virtual std::string summary() const { return {}; }
};

std::unique_ptr<Filter> as_filter(std::unique_ptr<LumaFilter> filter);

// For FilterSpec::make.
template <typename Implementation>
std::unique_ptr<Filter> make_luma_filter() {
  return as_filter(std::make_unique<Implementation>());
}

}  // namespace whet
