// The part of the picture that is measured, if it is not the whole.
#pragma once

#include "ui/model/session.h"

namespace whet::ui {

class MeasuredRegion {
 public:
  MeasuredRegion(Events& events, Session& session);

  // Where it is now, which changes while it is followed.
  const std::optional<Rect>& rect() const { return rect_; }
  bool following() const { return following_; }
  void set(const std::optional<Rect>& rect, bool follow);
  void clear() { set(std::nullopt, false); }

 private:
  Events& events_;
  Session& session_;
  std::optional<Rect> rect_;
  bool following_ = false;
  QObject lifetime_;
};

}  // namespace whet::ui
