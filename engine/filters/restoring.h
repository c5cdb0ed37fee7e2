// What `restore` and `upscale` have in common: the network's parameters, and running it at a pace that keeps up.
#pragma once

#include "filters/filter.h"
#include "restore/pacer.h"
#include "restore/restorer.h"

namespace whet {

Parameter effort_parameter();
History restoring_history(const Settings& settings);

class Restoring {
 public:
  // `effort` is a value of that parameter.
  void prepare(const restore::Controls& controls, std::string_view effort);
  // As Filter::run. `began` is when the filter started on the frame, in steady seconds.
  Frame run(const Frame& frame, const RunContext& context, double began);
  void reset() { restorer_.frames().reset(); }
  std::string summary() const;

 private:
  restore::Controls controls_;
  restore::Effort chosen_ = restore::Effort::kBest;
  bool automatic_ = true;
  bool stepped_down_ = false;
  restore::Restorer restorer_;
  restore::Pacer pacer_;
};

}  // namespace whet
