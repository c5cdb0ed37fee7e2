// Looks now and then at the input's light, to say when `light` would help.
#pragma once

#include <QTimer>

#include "ui/model/session.h"

namespace whet::ui {

class LightHint {
 public:
  LightHint(Events& events, Session& session);

  // Like "it is dim"; empty if the light is good.
  std::string_view words() const { return words_; }
  // `light` would leave the picture as it is, unless it is set by hand.
  bool needs_nothing() const { return needs_nothing_; }

 private:
  void look();

  Events& events_;
  Session& session_;
  std::string_view words_;
  bool needs_nothing_ = false;
  std::optional<std::int64_t> seen_;  // the serial of the last frame that was looked at
  int input_ = 0;                     // tells late answers about an earlier one
  QTimer rest_;
};

}  // namespace whet::ui
