#include "plugins/obs/filter.h"

#include <tuple>
#include <utility>

#include "plugins/obs/pictures.h"

namespace whet::plugins::obs {

void Filter::set_controls(Controls controls) {
  const std::scoped_lock lock(mutex_);
  controls_ = std::move(controls);
}

obs_source_frame* Filter::filter_next(obs_source_frame* frame) {
  obs_source_frame* done = exchange(frame);
  // OBS has already made its textures for the newer frame.
  const auto shape = [](const obs_source_frame* of) { return std::tuple(of->format, of->width, of->height); };
  if (done == nullptr || shape(done) == shape(frame)) return done;
  obs_source_release_frame(obs_filter_get_parent(source_), done);
  return nullptr;
}

void Filter::release_if_off() {
  if (!obs_source_enabled(source_)) release(obs_filter_get_parent(source_));
}

obs_source_frame* Filter::exchange(obs_source_frame* frame) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return !busy_; });
  busy_ = frame != nullptr;
  changed_.notify_all();
  return std::exchange(held_, frame);
}

std::string Filter::problem() {
  const std::scoped_lock lock(mutex_);
  return problem_;
}

void Filter::work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [this] { return busy_; })) {
    try {
      const Controls controls = controls_;
      std::string problem = problem_;
      lock.unlock();
      problem = filter(controls, *held_, problem);
      lock.lock();
      if (problem != problem_ && !problem.empty()) {
        blog(LOG_WARNING, "[whet] %s leaves the picture as it is: %s", obs_source_get_name(source_), problem.c_str());
      }
      problem_ = std::move(problem);
    } catch (const std::bad_alloc&) {
      if (!lock.owns_lock()) lock.lock();
    }
    busy_ = false;
    changed_.notify_all();
  }
}

// Gives the problem that there now is.
std::string Filter::filter(const Controls& controls, const obs_source_frame& frame, const std::string& problem) {
  constexpr double kLongestInterval = 0.25;
  // OBS needs time of its own, to draw and to encode.
  constexpr double kShare = 0.7;
  const double gap = static_cast<double>(frame.timestamp - std::exchange(last_timestamp_, frame.timestamp)) * 1e-9;
  // Frames that were dropped for lateness must not seem to give more time, so a longer gap counts only slowly.
  if (gap > 0 && gap < kLongestInterval) interval_ += (gap - interval_) * (gap < interval_ ? 0.2 : 0.01);
  try {
    const whet_picture picture = picture_of(frame);
    effect_.set_time_limit(kShare * interval_);
    return effect_.apply(controls, picture, picture) ? "" : problem;
  } catch (const Failure& failure) {
    return failure.what();
  }
}

}  // namespace whet::plugins::obs
