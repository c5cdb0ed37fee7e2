#include "media/input/demo_source.h"

#include <algorithm>
#include <cmath>

#include "draw/demo/scene.h"

namespace whet {
namespace {

constexpr int kRate = DemoScene::kRate;
constexpr int kFrames = DemoScene::kFrames;

class DemoSource final : public Source {
 public:
  const SourceInfo& info() const override { return info_; }

  std::optional<Frame> read() override {
    if (next_ >= kFrames) return std::nullopt;
    return scene_.draw(next_++);
  }

  void seek(double seconds, Landing landing) override {
    const int first_from = static_cast<int>(std::clamp<double>(std::ceil((seconds - kTimeSlack) * kRate), 0, kFrames));
    next_ = landing == Landing::kBefore ? std::max(first_from - 1, 0) : first_from;
  }

 private:
  SourceInfo info_{
      .name = "demo", .kind = SourceKind::kDemo, .frame_rate = {kRate}, .duration = kFrames / kRate, .seekable = true};
  DemoScene scene_;
  int next_ = 0;
};

}  // namespace

std::unique_ptr<Source> open_demo_source() { return std::make_unique<DemoSource>(); }

}  // namespace whet
