// Cameras that GStreamer offers through a PipeWire of the test's own.
#include <gmock/gmock.h>

#include <thread>

#include "devices/camera/camera.h"
#include "devices/virtual_camera/outlet.h"
#include "pipeline/open_source.h"
#include "support/audio_server.h"
#include "support/clips.h"
#include "support/errors.h"
#include "support/eventually.h"

namespace whet::test {
namespace {

std::vector<Camera> offered() {
  std::vector<Camera> cameras = list_cameras();
  std::erase_if(cameras, [](const Camera& camera) { return !camera.device.starts_with("pipewire:"); });
  return cameras;
}

// It shows a green whose luma is 145.
void offer(AudioServer& server, const std::string& name, const std::string& caps) {
  const std::size_t before = offered().size();
  server.run_beside(
      fmt::format("gst-launch-1.0 -q videotestsrc is-live=true pattern=green ! {},height=48,framerate=25/1 ! "
                  "pipewiresink mode=provide "
                  "stream-properties=p,media.class=Video/Source,media.role=Camera,node.name={},node.description=Lid",
                  caps, name));
  ASSERT_TRUE(eventually([&] { return offered().size() > before; }));
}

TEST(PipeWireInput, IsListedWithItsModesButWhetsOwnIsNot) {
  AudioServer server;
  const std::unique_ptr<Outlet> own = open_outlet("pipewire");
  own->start({64, 32, {30}});
  offer(server, "lid", "video/x-raw,format=NV12,width=64");
  EXPECT_THAT(offered(), ::testing::ElementsAre(Camera{"pipewire:lid", "pipewire:lid", "Lid"}));
  EXPECT_THAT(camera_modes("pipewire:lid"), ::testing::ElementsAre(CameraMode{"nv12", 64, 48, {25}}));
  EXPECT_TRUE(camera_controls("pipewire:lid").empty());
  EXPECT_THAT([] { open_source("pipewire:absent", {}); }, fails_with("pipewire:absent", "no such camera"));
  EXPECT_THAT([] { open_source("pipewire:lid", {.camera = {.width = 8, .height = 8}}); }, fails_with("8x8", "64x48"));
}

TEST(PipeWireInput, GivesItsPicturesInOrder) {
  AudioServer server;
  for (const std::string format : {"YUY2", "NV12", "I420"}) {
    offer(server, format, "video/x-raw,width=64,format=" + format);
    const std::unique_ptr<Source> source = open_source("pipewire:" + format, {});
    EXPECT_EQ(source->info().kind, SourceKind::kCamera);
    const Frame first = source->read().value(), second = source->read().value();
    EXPECT_GT(second.seconds(), first.seconds());
    EXPECT_NEAR(second.planes[0].at(63, 47), 145, 1) << format;
    EXPECT_NEAR(second.planes[2].at(31, 23), 34, 1) << format;
  }
}

TEST(PipeWireInput, SaysWhenItsCameraHasGone) {
  AudioServer server;
  std::unique_ptr<Outlet> outlet = open_outlet("pipewire");
  outlet->start({64, 32, {30}});
  std::jthread feeder([&](const std::stop_token& stop) {
    const std::vector<std::uint8_t> picture(64 * 32 * 2, 99);
    for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(20))) outlet->send(picture);
  });
  const std::unique_ptr<Source> source = open_source("pipewire:whet-camera", {});
  EXPECT_EQ(source->read()->planes[0].at(5, 5), 99);
  feeder = {};
  outlet.reset();
  const auto read_on = [&] {
    while (source->read()) continue;
  };
  EXPECT_THAT(read_on, fails_with("pipewire:whet-camera", "has gone"));
}

}  // namespace
}  // namespace whet::test
