#include "ui/model/light_hint.h"

#include <cmath>
#include <utility>

#include "light/meter.h"

namespace whet::ui {
namespace {

// Only of what anyone would see. Words that are showing are easier to keep, so that they do not come and go.
std::string_view words_for(const light::Correction& needed, std::string_view standing) {
  const auto holds = [&](std::string_view words, double amount, double least) {
    return amount > (words == standing ? 0.7 : 1) * least ? words : std::string_view();
  };
  for (const std::string_view words :
       {holds("it is dim", needed.exposure, 0.7), holds("it is backlit", light::shadows_of(needed.shade), 0.4),
        holds("it is tinted", std::hypot(needed.warmth, needed.tint), 0.25)}) {
    if (!words.empty()) return words;
  }
  return {};
}

}  // namespace

LightHint::LightHint(Events& events, Session& session) : events_(events), session_(session) {
  rest_.setSingleShot(true);
  rest_.setInterval(1500);
  QObject::connect(&rest_, &QTimer::timeout, &rest_, [this] { look(); });
  session.preview_changed.connect(&rest_, [this] { look(); });
  session.input_changed.connect(&rest_, [this] {
    ++input_;
    words_ = {};
    needs_nothing_ = false;
    seen_.reset();
    rest_.stop();
  });
}

void LightHint::look() {
  const std::optional<Preview>& preview = session_.preview();
  // `light` passes HDR unchanged.
  if (rest_.isActive() || !preview || preview->input.colour.is_hdr()) return;
  if (std::exchange(seen_, preview->serial) == preview->serial) return;
  rest_.start();
  events_.worker.run([this, frame = preview->input, standing = words_, input = input_]() -> Task {
    const light::Correction needed = light::Meter().measure(frame).needed;
    return [this, input, words = words_for(needed, standing), nothing = needed == light::Correction()] {
      if (input != input_ || (words == words_ && nothing == needs_nothing_)) return;
      words_ = words;
      needs_nothing_ = nothing;
      events_.changed();
    };
  });
}

}  // namespace whet::ui
