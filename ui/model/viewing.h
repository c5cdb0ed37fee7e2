// How the picture is looked at: the view, the zoom and the overlays.
#pragma once

#include "ui/model/session.h"

namespace whet::ui {

class Viewing {
 public:
  Viewing(Events& events, Session& session);

  const Presentation& presentation() const { return presentation_; }
  void present(const std::function<void(Presentation&)>& change);

 private:
  Events& events_;
  Session& session_;
  Presentation presentation_;
  QObject lifetime_;
};

}  // namespace whet::ui
