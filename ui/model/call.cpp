#include "ui/model/call.h"

#include <algorithm>
#include <utility>

#include "devices/virtual_camera/loopback.h"
#include "devices/virtual_camera/virtual_camera.h"

namespace whet::ui {

Call::Call(Events& events, Cameras& cameras, Session& session, const InputAccess& access)
    : events_(events), cameras_(cameras), session_(session), open_outlet_(access.open_outlet) {}

const Camera* Call::usable_camera() const {
  const auto found = std::ranges::find(cameras_.all(), "", &Camera::problem);
  return found != cameras_.all().end() ? &*found : nullptr;
}

void Call::start(std::string_view output) {
  stop();
  output_ = output;
  const auto report = [this, &events = events_, attempt = attempt_](const Message& failure) {
    events.dispatcher.post([this, attempt, failure] {
      if (attempt == attempt_) fail(failure);
    });
  };
  events_.worker.run([this, report, open = open_outlet_, output = output_, attempt = attempt_]() -> Task {
    try {
      std::unique_ptr<Outlet> outlet = open(output);
      const std::string warning = outlet->warning();
      const auto camera = std::make_shared<VirtualCamera>(std::move(outlet), report);
      return [this, camera, warning, attempt] {
        if (attempt != attempt_) return;
        connect(camera);
        if (!warning.empty()) events_.notice({.kind = Notice::Kind::kWarning, .text = qt(warning), .topic = "call"});
      };
    } catch (const Error& error) {
      report({error.what(), error.remedy()});
      return {};
    }
  });
  events_.changed();
}

void Call::connect(const std::shared_ptr<VirtualCamera>& camera) {
  camera_ = camera;
  session_.player().set_virtual_camera(camera);
  if (session_.input().empty() && usable_camera() != nullptr) session_.open(usable_camera()->device);
  events_.notice(
      {.text = qt(fmt::format("Choose the camera “{}” in your call. If it is not listed, restart the meeting "
                              "program or reload its page.",
                              camera->name())),
       .topic = "call"});
  events_.changed();
}

void Call::stop() {
  ++attempt_;
  output_.clear();
  session_.player().set_virtual_camera(nullptr);
  // On the worker, so that the device is free before it is next opened.
  events_.worker.run([camera = std::exchange(camera_, nullptr)] {
    if (camera) camera->finish({});
    return Task();
  });
  cameras_.rescan();
  events_.notice({.topic = "call"});
  events_.changed();
}

void Call::fail(const Message& failure) {
  const std::string output = output_;
  stop();
  Notice notice{.kind = Notice::Kind::kError,
                .text = as_sentence(failure.text),
                .topic = "call",
                .remedy_name = "Try again",
                .remedy = [this, output] { start(output); }};
  if (failure.remedy == Remedy::kPipeWire) {
    notice.text = "Meeting programs need a virtual camera. Run this in a terminal, then try again:";
    notice.commands = {qt(kInstallLoopback), qt(kLoadLoopback)};
    notice.remedy_name = "Use PipeWire instead";
    notice.remedy = [this] { start(kPipeWireCamera); };
  }
  events_.notice(notice);
}

std::string Call::describe() const {
  if (!camera_) return {};
  const std::optional<double> delay = camera_->delay();
  return fmt::format("in calls as “{}”{}", camera_->name(),
                     delay ? fmt::format(", {:.0f} ms delay", 1000 * *delay) : "");
}

}  // namespace whet::ui
