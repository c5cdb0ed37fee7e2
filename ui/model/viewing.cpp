#include "ui/model/viewing.h"

namespace whet::ui {

Viewing::Viewing(Events& events, Session& session) : events_(events), session_(session) {
  session.input_changed.connect(&lifetime_, [this] {
    if (session_.resuming()) return;
    // Reducing a picture hides its sharpness, and the demo is there to show it.
    presentation_.viewport.zoom = session_.input() == "demo" ? std::optional(1.0) : std::nullopt;
    presentation_.viewport.centre_x = presentation_.viewport.centre_y = 0.5;
    session_.player().set_presentation(presentation_);
  });
}

void Viewing::present(const std::function<void(Presentation&)>& change) {
  const Presentation before = presentation_;
  change(presentation_);
  if (presentation_ == before) return;
  session_.player().set_presentation(presentation_);
  events_.changed();
}

}  // namespace whet::ui
