// Gathers news from a player's threads until the window takes it.
#pragma once

#include <cstdint>
#include <functional>
#include <mutex>

#include "pipeline/playback/reports.h"

namespace whet {

class Outbox {
 public:
  // Inputs are numbered, so that late news of a closed one can be ignored.
  using InputNumber = std::uint64_t;

  // `announce` is called from any thread, once for each batch of news.
  explicit Outbox(std::function<void()> announce) : announce_(std::move(announce)) {}

  InputNumber begin_input(InputState::Phase phase);
  void post(InputNumber input, const std::function<void(PlayerNews&)>& write);
  // A recording matters even after its input has been closed.
  void post(Recording recording);

  bool holds_preview() const;
  PlayerNews take();

 private:
  void announce(std::unique_lock<std::mutex>& lock);

  std::function<void()> announce_;
  mutable std::mutex mutex_;
  PlayerNews news_;
  InputNumber input_ = 0;
  bool announced_ = false;
};

}  // namespace whet
