#include "pipeline/relay.h"

#include <algorithm>
#include <filesystem>

#include "core/clock_offset.h"
#include "core/sleep.h"
#include "core/steady_time.h"
#include "devices/camera/camera.h"
#include "devices/virtual_camera/virtual_camera.h"
#include "pipeline/job_renderer.h"
#include "pipeline/range_reader.h"

namespace whet {
namespace {

using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

// A file is played at its own speed, and a stream as it comes. Neither may fall behind.
class Timetable {
 public:
  explicit Timetable(SourceKind kind) : kind_(kind) {}

  // When the frame is to go out, on the steady clock; nothing if it is too late for it.
  std::optional<double> due(const Frame& frame) {
    constexpr double kTolerableLateness = 0.1;
    constexpr double kLongestGap = 0.25;
    const double now = steady_seconds();
    if (kind_ == SourceKind::kCamera) return now;
    if (kind_ == SourceKind::kStream) origin_ = sender_.observe(frame.seconds(), now);
    if (!origin_) origin_ = now - frame.seconds();
    const double due = *origin_ + frame.seconds();
    if (now > due + kTolerableLateness && now < last_passed_ + kLongestGap) return std::nullopt;
    last_passed_ = std::max(now, due);
    return due;
  }

 private:
  static constexpr double kStreamMemory = 5;

  SourceKind kind_;
  ClockOffset sender_{kStreamMemory};
  std::optional<double> origin_;
  double last_passed_ = 0;
};

std::string identity_of(const std::string& input) {
  std::error_code missing;
  const std::vector<Camera> cameras = list_cameras();
  const auto found = std::ranges::find(cameras, std::filesystem::canonical(input, missing).string(), &Camera::device);
  return found != cameras.end() ? found->identity : "";
}

class Relay {
 public:
  Relay(ExportJob job, std::unique_ptr<Outlet> outlet)
      : job_(std::move(job)),
        stop_with_the_user_(job_.source.stop, [this] { stop_.request_stop(); }),
        camera_(std::move(outlet), [this](const std::string& message) {
          failure_ = message;
          stop_.request_stop();
        }) {
    job_.source.stop = stop_.get_token();
  }

  std::int64_t run() {
    while (!play() && sleep_for(500ms, stop_.get_token())) continue;
    camera_.finish({});
    if (!failure_.empty()) throw Error("{}", failure_);
    return sent_;
  }

 private:
  // False if the input has gone away, and may come back.
  bool play() {
    try {
      if (is_away_ && !find_camera_again()) return false;
      RangeReader reader(job_.input, job_.source, job_.range, JobRenderer::lead_in_frames(job_));
      send_all(reader);
      const bool goes_on = !job_.range.end && !job_.range.frames && !stop_.stop_requested();
      if (goes_on && reader.info().live()) throw Error("{}: the stream has ended", reader.info().name);
      while (goes_on && reader.info().kind == SourceKind::kStill && sleep_for(1h, stop_.get_token())) continue;
    } catch (const Cancelled&) {
      return true;
    } catch (const Error& error) {
      if (!may_come_back_) throw;
      camera_.write({});
      if (!std::exchange(is_away_, true))
        job_.source.warn(fmt::format("{}. The picture is black until it is back", error.what()));
      return false;
    }
    return true;
  }

  // It may come back under another number.
  bool find_camera_again() {
    if (identity_.empty()) return true;
    const std::vector<Camera> cameras = list_cameras();
    const auto found = std::ranges::find(cameras, identity_, &Camera::identity);
    if (found != cameras.end()) job_.input = found->device;
    return found != cameras.end();
  }

  void send_all(RangeReader& reader) {
    const SourceInfo& input = reader.info();
    if (input.kind == SourceKind::kCamera) {
      reader.read_on_demand();
      if (identity_.empty()) identity_ = identity_of(job_.input);
    }
    camera_.expect_rate(input.frame_rate);
    JobRenderer renderer(job_, Pacer(input, true));
    Timetable timetable(input.kind);
    while (const std::optional<Frame> frame = reader.next()) {
      const std::optional<double> due = timetable.due(*frame);
      if (!due) continue;
      const Frame picture = renderer.render(*frame, reader.take_lead_in());
      if (const double early = *due - steady_seconds(); early > 0 && !sleep_for(Seconds(early), stop_.get_token()))
        return;
      camera_.write(picture);
      ++sent_;
      may_come_back_ = input.live() && !job_.range.end && !job_.range.frames;
      is_away_ = false;
      job_.progress(reader.progress());
    }
  }

  ExportJob job_;
  std::stop_source stop_;
  std::stop_callback<std::function<void()>> stop_with_the_user_;
  std::string failure_;  // read only once the camera has finished
  std::string identity_;
  std::int64_t sent_ = 0;
  bool may_come_back_ = false;
  bool is_away_ = false;
  VirtualCamera camera_;
};

}  // namespace

std::int64_t run_relay(const ExportJob& job, std::unique_ptr<Outlet> outlet) {
  return Relay(job, std::move(outlet)).run();
}

}  // namespace whet
