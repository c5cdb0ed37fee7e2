// The mode and controls last chosen for each camera, by its identity. Any thread may use it.
#pragma once

#include <QJsonObject>
#include <map>
#include <mutex>
#include <string>

#include "devices/camera/camera.h"

namespace whet::ui {

struct CameraChoices {
  CameraRequest mode;
  std::map<std::uint32_t, int> controls;
};

class CameraMemory {
 public:
  explicit CameraMemory(const QJsonObject& stored);

  CameraChoices recall(const std::string& identity) const;
  void remember(const std::string& identity, CameraChoices choices);
  QJsonObject to_json() const;

 private:
  mutable std::mutex mutex_;
  std::map<std::string, CameraChoices> choices_;
};

}  // namespace whet::ui
