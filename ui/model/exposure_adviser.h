// Watches a camera's light and its frame rate, and offers the camera's own control where that would help.
#pragma once

#include <cstdint>
#include <optional>
#include <set>

#include "devices/camera/exposure_advice.h"
#include "ui/model/session.h"

namespace whet::ui {

class ExposureAdviser {
 public:
  ExposureAdviser(Events& events, Cameras& cameras, Session& session);

 private:
  // A place in the camera's stream.
  struct Moment {
    double seconds = 0;
    std::int64_t frames = 0;
  };

  void watch();
  void consider(const CameraSymptoms& symptoms, double rate);

  Events& events_;
  Cameras& cameras_;
  Session& session_;
  std::int64_t serial_ = 0;
  std::int64_t frames_seen_ = 0;
  std::optional<Moment> last_look_;
  std::optional<ExposureAdvice> last_advice_;
  std::set<std::uint32_t> offered_;  // each control once for an input, so that it neither nags nor contradicts itself
  int input_ = 0;                    // tells late answers about an earlier one
  QObject lifetime_;
};

}  // namespace whet::ui
