// The training's way into the engine, loaded and called as Python does it.
#include <gmock/gmock.h>

#include <cstdint>
#include <string>
#include <vector>

#include "core/shared_library.h"
#include "temporal/picture.h"

extern "C" {
void start_clip(int easing_frames, float enlarged_across, float enlarged_down);
int add_frame(const std::uint8_t* samples, int width, int height);
void read_input(const char* name, std::int16_t* out);
}

namespace whet::restore {
namespace {

struct Bridge : SharedLibrary {
  Bridge() : SharedLibrary(WHET_TRAINING_BRIDGE, "train") {}

  WHET_LOADED(start_clip);
  WHET_LOADED(add_frame);
  WHET_LOADED(read_input);
};

TEST(TrainingBridge, FindsAnInputByName) {
  constexpr int kSide = 32;
  const Bridge bridge;
  const std::vector<std::uint8_t> frame(kSide * kSide * 3 / 2, 131);
  bridge.start_clip(1, 1, 1);
  bridge.add_frame(frame.data(), kSide, kSide);
  for (const auto& [name, level] : {std::pair<std::string, int>("mean", 3), {"frame_less_mean", 0}}) {
    std::vector<std::int16_t> tensor(frame.size(), -1);
    bridge.read_input(name.c_str(), tensor.data());
    EXPECT_THAT(tensor, ::testing::Each(level * temporal::kLevel)) << name;
  }
}

}  // namespace
}  // namespace whet::restore
