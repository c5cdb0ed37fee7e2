#include "ui/model/measured_region.h"

namespace whet::ui {

MeasuredRegion::MeasuredRegion(Events& events, Session& session) : events_(events), session_(session) {
  session.input_changed.connect(&lifetime_, [this] {
    rect_.reset();
    following_ = false;
  });
  // It is in the pixels of the old size.
  session.resized.connect(&lifetime_, [this] {
    if (rect_) clear();
  });
  session.measured.connect(&lifetime_, [this](const PreviewMeasurement& measurement) {
    const std::optional<Rect>& found = measurement.region;
    if (following_ && found && found->width == rect_->width && found->height == rect_->height) rect_ = found;
  });
}

void MeasuredRegion::set(const std::optional<Rect>& rect, bool follow) {
  rect_ = rect;
  following_ = follow && rect;
  session_.player().set_region(rect_, following_);
  events_.changed();
}

}  // namespace whet::ui
