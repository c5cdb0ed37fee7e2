// The Sink that other programs read as a camera. A reader gives up on one that changes its size or falls silent, so
// this fits every frame to the size of the first, and repeats the last for as long as no other comes.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "devices/virtual_camera/outlet.h"
#include "media/sink.h"

namespace whet {

// Any thread may use it. It has a thread of its own, and so needs no SinkQueue.
class VirtualCamera final : public Sink {
 public:
  // `failed` gets a failure's message, once, from any thread. Nothing is sent after that.
  VirtualCamera(std::unique_ptr<Outlet> outlet, std::function<void(const std::string&)> failed);

  const std::string& name() const { return name_; }
  // The rate that readers are told, if it is given before the first frame.
  void expect_rate(Rational rate);
  // It never waits: the frame replaces one that has not gone out yet. An empty frame is black.
  void write(const Frame& frame) override;
  // Sends the last frame, and lets the device go.
  void finish(const SinkEnding& ending) override;

  // The seconds that recent frames took from their capture to the readers, if they came from a live input.
  std::optional<double> delay() const;

 private:
  void run(const std::stop_token& stop);
  std::optional<Frame> await_frame(const std::stop_token& stop, std::optional<double> deadline);
  void note_delay(const Frame& frame);

  std::unique_ptr<Outlet> outlet_;
  std::string name_;
  std::function<void(const std::string&)> failed_;
  std::atomic<double> delay_ = 0;

  std::mutex mutex_;
  std::condition_variable_any arrived_;
  std::optional<Frame> newest_;
  Rational rate_{.numerator = 30};
  std::jthread thread_;
};

}  // namespace whet
