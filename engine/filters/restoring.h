// What `restore` and `upscale` have in common: the network's parameters, and running it at a pace that keeps up.
#pragma once

#include "filters/filter.h"
#include "restore/pacer.h"
#include "restore/restorer.h"

namespace whet {

Parameter deblur_parameter();
Parameter denoise_parameter();
Parameter effort_parameter();
History restoring_history(const Settings& settings);

class Restoring {
 public:
  using Finish = std::function<Frame(const Frame&)>;

  // The parameters that both have are read from `settings`, and the others are in `controls`.
  void prepare(const Settings& settings, const restore::Controls& controls);
  // As Filter::run. `began` is when the filter started on the frame, in steady seconds.
  // `finish`, if there is one, makes the filter's result of the network's.
  Frame run(const Frame& frame, const RunContext& context, double began, const Finish& finish = nullptr);
  void reset() { restorer_.frames().reset(); }
  std::string summary() const;

 private:
  restore::Controls controls_;
  restore::Task task_ = restore::Task::kRestore;
  restore::Effort chosen_ = restore::Effort::kBest;
  bool automatic_ = true;
  bool stepped_down_ = false;
  restore::Restorer restorer_;
  restore::Pacer pacer_;
};

}  // namespace whet
