// Whet as the camera of a call. It outlasts inputs, since a meeting program gives up on a camera that goes away.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "ui/model/session.h"

namespace whet::ui {

class Call {
 public:
  Call(Events& events, Cameras& cameras, Session& session, const InputAccess& access);

  bool can_start() const { return !session_.input().empty() || usable_camera() != nullptr; }
  // `output` is as on the command line. With no input, the first camera is opened.
  void start(std::string_view output);
  void stop();

  bool is_on() const { return !output_.empty(); }
  const std::string& output() const { return output_; }
  // For the status line; empty while there is no call.
  std::string describe() const;

 private:
  const Camera* usable_camera() const;
  void connect(const std::shared_ptr<VirtualCamera>& camera);
  void fail(const Message& failure);

  Events& events_;
  Cameras& cameras_;
  Session& session_;
  decltype(InputAccess::open_outlet) open_outlet_;
  std::string output_;
  int attempt_ = 0;  // tells late answers about an earlier one
  std::shared_ptr<VirtualCamera> camera_;
};

}  // namespace whet::ui
