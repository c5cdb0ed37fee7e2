// Filters a source's frames on a thread of its own, since OBS hands them over on the one that draws every scene.
#pragma once

#include <obs.h>

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "plugins/effect.h"

namespace whet::plugins::obs {

class Filter {
 public:
  // `source` is the filter's own.
  explicit Filter(obs_source_t* source) : source_(source) {}

  void set_controls(Controls controls);
  // Starts on `frame`, and gives back the frame before it, filtered, if there is one.
  obs_source_frame* filter_next(obs_source_frame* frame);
  // Gives the frame that it holds back to the source that made it.
  void release(obs_source_t* parent) { obs_source_release_frame(parent, exchange(nullptr)); }
  // While it is switched off, the frame that it holds would grow stale.
  void release_if_off();
  // Why the picture is left as it is; else empty.
  std::string problem();

 private:
  obs_source_frame* exchange(obs_source_frame* frame);
  void work(const std::stop_token& stop);
  std::string filter(const Controls& controls, const obs_source_frame& frame, const std::string& problem);

  obs_source_t* source_;
  // The worker's alone.
  Effect effect_;
  std::uint64_t last_timestamp_ = 0;
  double interval_ = 1.0 / 30;

  std::mutex mutex_;
  std::condition_variable_any changed_;
  Controls controls_;
  obs_source_frame* held_ = nullptr;
  bool busy_ = false;
  std::string problem_;
  std::jthread worker_{[this](const std::stop_token& stop) { work(stop); }};
};

}  // namespace whet::plugins::obs
