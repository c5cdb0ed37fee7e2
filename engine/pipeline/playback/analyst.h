// Measures and illustrates frames on a thread of its own. It takes the newest frame whenever it is
// free, and rests between frames, so that measuring never costs the picture a frame.
#pragma once

#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>

#include "pipeline/playback/outbox.h"
#include "pipeline/playback/requests.h"

namespace whet {

class Tracker;

struct Region {
  Rect rect;
  Frame pattern;  // to follow the region's content, the frame on which it was chosen; else empty
};

class Analyst {
 public:
  struct Subject {
    Preview preview;
    Processing processing;
    std::shared_ptr<const Region> region;
    bool still = false;  // it will stay on screen
  };

  Analyst(Outbox& outbox, Outbox::InputNumber input);
  Analyst(const Analyst&) = delete;
  Analyst& operator=(const Analyst&) = delete;
  ~Analyst();

  void offer(Subject subject);

 private:
  using Clock = std::chrono::steady_clock;

  // What the measurements of one series have in common.
  struct Circumstances {
    std::int64_t jumps = 0;
    std::shared_ptr<const Region> region;
    PlaneFormat format;
    std::optional<Chain> pinned;

    bool operator==(const Circumstances&) const = default;
  };

  void run(const std::stop_token& stop);
  void study(const Subject& subject);
  std::optional<Rect> locate(const std::shared_ptr<const Region>& region, const Plane& luma);
  void illustrate(const Chain& chain, const Plane& before, const Plane& after);

  Outbox& outbox_;
  Outbox::InputNumber input_;

  std::mutex mutex_;
  std::condition_variable_any offered_;
  std::optional<Subject> waiting_;

  SharpnessMeter sharpness_;
  ReadingsMeter readings_;
  ChangeMeter change_;
  Circumstances circumstances_;
  std::int64_t series_ = 0;
  std::int64_t framing_ = 0;
  std::shared_ptr<const Region> tracked_;
  std::unique_ptr<Tracker> tracker_;
  Clock::time_point illustrated_at_;

  std::jthread thread_;
};

}  // namespace whet
