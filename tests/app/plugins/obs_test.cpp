// The filter, called as OBS calls it, with libobs's own settings and properties.
#include <gmock/gmock.h>
#include <obs.h>

#include <deque>
#include <memory>

#include "core/shared_library.h"
#include "filters/chain_runner.h"
#include "support/host_pictures.h"

namespace {

obs_source_info registered;
std::vector<obs_source_frame*> released;
bool enabled = true;

}  // namespace

#pragma GCC visibility push(default)
extern "C" {
bool obs_module_load();
void obs_register_source_s(const obs_source_info* info, size_t /*size*/) { registered = *info; }
bool obs_source_enabled(const obs_source_t* /*source*/) { return enabled; }
void obs_source_release_frame(obs_source_t* /*source*/, obs_source_frame* frame) {
  if (frame != nullptr) released.push_back(frame);
}
}
#pragma GCC visibility pop

namespace whet::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

struct Plugin : SharedLibrary {
  Plugin() : SharedLibrary(WHET_PLUGIN, "test the plug-in") { obs_module_load(); }

  WHET_LOADED(obs_module_load);
};

class Obs : public ::testing::Test {
 protected:
  struct Sent {
    HostPicture picture;
    obs_source_frame frame{};
  };

  Obs() {
    static const Plugin plugin;
    released.clear();
    enabled = true;
    registered.get_defaults(settings_.get());
    filter_ = {registered.create(settings_.get(), nullptr), registered.destroy};
  }

  void set_chain(const char* chain) {
    obs_data_set_string(settings_.get(), "chain", chain);
    registered.update(filter(), settings_.get());
  }

  static Frame frame_at(int index, int width = 96) { return filmed_for(WHET_FORMAT_YUY2, width, 64, index); }

  obs_source_frame* send(const Frame& frame, video_format format = VIDEO_FORMAT_YUY2) {
    Sent& own = sent_.emplace_back(HostPicture(WHET_FORMAT_YUY2, frame));
    const whet_picture view = own.picture.view();
    own.frame = {.data = {static_cast<std::uint8_t*>(view.planes[0])},
                 .linesize = {static_cast<std::uint32_t>(view.strides[0])},
                 .width = static_cast<std::uint32_t>(view.width),
                 .height = static_cast<std::uint32_t>(view.height),
                 .timestamp = sent_.size() * 33'333'333,
                 .format = format};
    return registered.filter_video(filter(), &own.frame);
  }

  std::string problem() {
    const std::unique_ptr<obs_properties_t, decltype(&obs_properties_destroy)> properties(
        registered.get_properties(filter()), obs_properties_destroy);
    obs_property_t* property = obs_properties_get(properties.get(), "problem");
    return property != nullptr ? obs_property_description(property) : "";
  }

  void* filter() const { return filter_.get(); }
  obs_data_t* settings() const { return settings_.get(); }
  Sent& sent(int index) { return sent_.at(index); }

 private:
  std::deque<Sent> sent_;
  std::unique_ptr<obs_data_t, decltype(&obs_data_release)> settings_{obs_data_create(), obs_data_release};
  std::unique_ptr<void, void (*)(void*)> filter_{nullptr, nullptr};
};

TEST_F(Obs, ItsSettingsKeepTheirNamesAndDefaults) {
  EXPECT_STREQ(registered.id, "whet");
  EXPECT_EQ(obs_data_get_double(settings(), "strength"), 1);
  EXPECT_STREQ(obs_data_get_string(settings(), "preset"), "auto");
  EXPECT_TRUE(obs_data_has_default_value(settings(), "chain"));
}

TEST_F(Obs, GivesWhetsPictureAFrameLaterFromEarlierFrames) {
  set_chain("restore=effort=best");
  ChainRunner runner(parse_chain("restore"));
  EXPECT_EQ(send(frame_at(0)), nullptr);
  for (int index = 0; index < 3; ++index) {
    const obs_source_frame* done = send(frame_at(index + 1));
    EXPECT_EQ(done, &sent(index).frame);
    EXPECT_EQ(sent(index).picture.bytes(), HostPicture(WHET_FORMAT_YUY2, runner.run(frame_at(index))).bytes());
  }
}

TEST_F(Obs, GivesBackItsFrameAtANewSizeWhenSwitchedOffAndWhenRemoved) {
  send(frame_at(0));
  EXPECT_EQ(send(frame_at(1, 128)), nullptr);
  registered.video_tick(filter(), 0);
  EXPECT_THAT(released, ElementsAre(&sent(0).frame));
  enabled = false;
  registered.video_tick(filter(), 0);
  enabled = true;
  EXPECT_EQ(send(frame_at(2, 128)), nullptr);
  registered.filter_remove(filter(), nullptr);
  EXPECT_THAT(released, ElementsAre(&sent(0).frame, &sent(1).frame, &sent(2).frame));
}

TEST_F(Obs, WhatIsWrongLeavesThePictureAndIsShownUntilMended) {
  int count = 0;
  const auto problem_with = [&](const char* chain, video_format format = VIDEO_FORMAT_YUY2) {
    set_chain(chain);
    for (int again = 0; again < 2; ++again, ++count) send(frame_at(0), format);
    registered.filter_remove(filter(), nullptr);
    const bool untouched = sent(count - 1).picture.bytes() == HostPicture(WHET_FORMAT_YUY2, frame_at(0)).bytes();
    EXPECT_EQ(untouched, !problem().empty()) << chain;
    return problem();
  };
  EXPECT_THAT(problem_with("nonsense"), HasSubstr("nonsense"));
  EXPECT_THAT(problem_with("upscale"), HasSubstr("must keep the size"));
  EXPECT_THAT(problem_with("um", VIDEO_FORMAT_UYVY), HasSubstr("UYVY"));
  EXPECT_EQ(problem_with("um"), "");
}

}  // namespace
}  // namespace whet::test
