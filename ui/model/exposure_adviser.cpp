#include "ui/model/exposure_adviser.h"

#include <fmt/core.h>

#include <utility>

#include "light/meter.h"

namespace whet::ui {
namespace {

constexpr const char* kExposureTopic = "exposure";

Notice notice_for(ExposureAdvice::Kind kind, double rate) {
  const auto offer = [](const std::string& text, const char* button) {
    return Notice{.kind = Notice::Kind::kWarning, .text = qt(text), .topic = kExposureTopic, .remedy_name = button};
  };
  switch (kind) {
    case ExposureAdvice::Kind::kCompensateBacklight:
      return offer("The subject is dark against the light. This camera can expose for it.", "Compensate for backlight");
    case ExposureAdvice::Kind::kExposeAutomatically:
      return offer("The picture is dim, and the camera's exposure is set by hand.", "Expose automatically");
    case ExposureAdvice::Kind::kKeepRate:
      return offer(fmt::format("The camera has slowed to {:.0f} frames a second to gather light. At its full rate the "
                               "picture is smoother but darker, which the preset Webcam mends.",
                               rate),
                   "Keep the full rate");
    case ExposureAdvice::Kind::kTradeRate:
      return offer("The picture is dim. This camera can gather more light by giving fewer frames a second.",
                   "Let it slow down");
  }
  return {};
}

}  // namespace

ExposureAdviser::ExposureAdviser(Events& events, Cameras& cameras, Session& session)
    : events_(events), cameras_(cameras), session_(session) {
  session.preview_changed.connect(&lifetime_, [this] { watch(); });
  session.input_changed.connect(&lifetime_, [this] {
    ++input_;
    last_look_.reset();
    last_advice_.reset();
    offered_.clear();
    events_.notice({.topic = kExposureTopic});
  });
}

void ExposureAdviser::watch() {
  constexpr double kSecondsBetweenLooks = 1;
  constexpr float kDimStops = 1.5F;
  constexpr float kBacklitShadows = 0.5F;
  constexpr double kSlowShare = 0.8;
  if (!cameras_.active() || !session_.preview() || !session_.status().playing) {
    last_look_.reset();
    return;
  }
  const Frame& frame = session_.preview()->input;
  if (std::exchange(serial_, session_.preview()->serial) != session_.preview()->serial) ++frames_seen_;
  // Frames that Whet dropped were still given by the camera.
  const Moment now{.seconds = frame.seconds(), .frames = frames_seen_ + session_.counts().dropped};
  if (!last_look_ || now.seconds < last_look_->seconds) last_look_ = now;
  if (now.seconds - last_look_->seconds < kSecondsBetweenLooks) return;
  const double rate = static_cast<double>(now.frames - last_look_->frames) / (now.seconds - last_look_->seconds);
  last_look_ = now;
  const bool slow = rate < kSlowShare * session_.info().frame_rate.value();
  events_.worker.run([this, frame, rate, slow, input = input_]() -> Task {
    const light::Correction needed = light::Meter().measure(frame).needed;
    const CameraSymptoms symptoms{
        .dim = needed.exposure > kDimStops, .backlit = light::shadows_of(needed.shade) > kBacklitShadows, .slow = slow};
    return [this, symptoms, rate, input] {
      if (input == input_) consider(symptoms, rate);
    };
  });
}

void ExposureAdviser::consider(const CameraSymptoms& symptoms, double rate) {
  if (!cameras_.active()) return;
  const std::optional<ExposureAdvice> advice = advise_on_exposure(cameras_.active()->controls, symptoms);
  // A camera takes a moment to settle, so it must hold for two looks.
  if (std::exchange(last_advice_, advice) != advice || !advice || !offered_.insert(advice->control).second) return;
  Notice notice = notice_for(advice->kind, rate);
  notice.remedy = [this, advice] { cameras_.set_control(advice->control, advice->value); };
  events_.notice(notice);
}

}  // namespace whet::ui
