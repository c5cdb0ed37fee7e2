#include "filters/luma_filter.h"

#include <utility>
#include <vector>

namespace whet {
namespace {

class GreyFrameFilter final : public Filter {
 public:
  explicit GreyFrameFilter(std::unique_ptr<LumaFilter> filter) : filter_(std::move(filter)) {}

  void prepare(const Settings& settings, const FrameFormat& format) override {
    filter_->prepare(settings, format.first_plane());
  }

  Frame run(const Frame& in, const RunContext& context) override {
    planes_.assign(1, in.planes[0]);
    for (const Frame& earlier : context.earlier) planes_.push_back(earlier.planes[0]);
    Frame out = in;
    out.planes[0] = Plane(in.planes[0].format());
    filter_->run(planes_, out.planes[0]);
    planes_.clear();
    return out;
  }

  std::string summary() const override { return filter_->summary(); }

 private:
  std::unique_ptr<LumaFilter> filter_;
  std::vector<Plane> planes_;  // empty between frames; only its room is kept
};

}  // namespace

std::unique_ptr<Filter> as_filter(std::unique_ptr<LumaFilter> filter) {
  return std::make_unique<GreyFrameFilter>(std::move(filter));
}

}  // namespace whet
