// The engine computes what was trained.
#include "restore/model.h"

#include <fstream>

#include "restore/restorer.h"
#include "support/frames.h"
#include "support/pictures.h"

namespace whet::restore {
namespace {

constexpr PlaneFormat kExampleFormat{.width = 192, .height = 64, .depth = 16};

// 4:2:0 frames that training/example.py wrote, at 16 bits.
std::vector<Frame> example(const std::string& name, int sample_bytes) {
  std::ifstream file(WHET_RESTORE_EXAMPLE "/" + name + ".yuv", std::ios::binary);
  std::vector<Frame> frames;
  while (file.peek() != std::ifstream::traits_type::eof()) {
    frames.push_back(test::painted_frame(Channels::kYuv, kExampleFormat, [&](int, int, int) {
      const int first = file.get();
      return sample_bytes == 1 ? first : file.get() + first / 256.0;
    }));
  }
  return frames;
}

void expect_as_in_floating_point(Task task, Effort effort, const std::string& name) {
  const std::vector<Frame> clip = example("clip", 1);
  ASSERT_EQ(clip.size(), 2);
  const Frame expected = example(name, 2).at(0);
  const float enlargement = task == Task::kUpscale ? 2 : 1;
  test::for_each_simd_level([&] {
    Restorer restorer(1);
    for (const Frame& frame : clip) restorer.frames().add(frame);
    // Half of the deblurring takes both of the network's outputs.
    const Frame result = restorer.restore(clip.back(), trained_model(task, effort),
                                          {.deblur = 0.5, .enlargement = {enlargement, enlargement}});
    constexpr int kHalfALevel = 128;
    for (int plane = 0; plane < 3; ++plane) {
      EXPECT_TRUE(test::planes_agree(result.planes.at(plane), expected.planes.at(plane), kHalfALevel)) << name;
      EXPECT_FALSE(test::planes_agree(result.planes.at(plane), clip.back().planes.at(plane), 4 * kHalfALevel)) << name;
    }
  });
}

TEST(Model, GivesWhatTheTrainedNetworkGivesInFloatingPoint) {
  expect_as_in_floating_point(Task::kRestore, Effort::kFast, "restore-fast");
  expect_as_in_floating_point(Task::kRestore, Effort::kBest, "restore-best");
  expect_as_in_floating_point(Task::kUpscale, Effort::kFast, "upscale-fast");
  expect_as_in_floating_point(Task::kUpscale, Effort::kBest, "upscale-best");
}

}  // namespace
}  // namespace whet::restore
