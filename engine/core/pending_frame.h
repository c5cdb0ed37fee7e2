// A frame that may still be on its way from a GPU.
#pragma once

#include <functional>
#include <utility>

#include "core/frame.h"

namespace whet {

class PendingFrame {
 public:
  PendingFrame() = default;
  explicit PendingFrame(Frame ready) : frame_(std::move(ready)) {}
  explicit PendingFrame(std::function<Frame()> wait) : wait_(std::move(wait)) {}

  bool ready() const { return !wait_; }
  // It may wait, and may throw Error.
  Frame get() && { return ready() ? std::move(frame_) : std::exchange(wait_, nullptr)(); }

  // What `change` makes of the frame, once that is here.
  template <typename Change>
  PendingFrame then(Change change) && {
    if (ready()) return PendingFrame(change(std::move(frame_)));
    return PendingFrame([wait = std::move(wait_), change = std::move(change)] { return change(wait()); });
  }

 private:
  Frame frame_;
  std::function<Frame()> wait_;
};

}  // namespace whet
