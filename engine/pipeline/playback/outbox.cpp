#include "pipeline/playback/outbox.h"

#include <utility>

namespace whet {

Outbox::InputNumber Outbox::begin_input(InputState::Phase phase) {
  std::unique_lock lock(mutex_);
  news_ = {.status = {.input = {.phase = phase}}, .recordings = std::move(news_.recordings)};
  const InputNumber number = ++input_;
  announce(lock);
  return number;
}

void Outbox::post(InputNumber input, const std::function<void(PlayerNews&)>& write) {
  std::unique_lock lock(mutex_);
  if (input != input_) return;
  write(news_);
  announce(lock);
}

void Outbox::post(Recording recording) {
  std::unique_lock lock(mutex_);
  news_.recordings.push_back(std::move(recording));
  announce(lock);
}

bool Outbox::holds_preview() const {
  const std::scoped_lock lock(mutex_);
  return news_.preview.has_value();
}

PlayerNews Outbox::take() {
  const std::scoped_lock lock(mutex_);
  announced_ = false;
  return std::exchange(news_, {.status = news_.status});
}

void Outbox::announce(std::unique_lock<std::mutex>& lock) {
  if (std::exchange(announced_, true)) return;
  lock.unlock();
  announce_();
}

}  // namespace whet
