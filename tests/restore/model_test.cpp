// The weights: that the engine computes what was trained, and takes no other file for them.
#include "restore/model.h"

#include <fstream>

#include "core/resources.h"
#include "restore/restorer.h"
#include "support/errors.h"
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

TEST(Model, GivesWhatTheTrainedNetworkGivesInFloatingPoint) {
  const std::vector<Frame> clip = example("clip", 1);
  ASSERT_EQ(clip.size(), 2);
  for (const auto& [effort, name] : {std::pair(Effort::kFast, "fast"), {Effort::kBest, "best"}}) {
    const Frame expected = example(name, 2).at(0);
    const Model& model = trained_model(effort);
    test::for_each_simd_level([&] {
      Restorer restorer(1);
      for (const Frame& frame : clip) restorer.frames().add(frame);
      const Frame result = restorer.restore(clip.back(), model, {});
      constexpr int kHalfALevel = 128;
      for (int plane = 0; plane < 3; ++plane) {
        EXPECT_TRUE(test::planes_agree(result.planes.at(plane), expected.planes.at(plane), kHalfALevel));
        EXPECT_FALSE(test::planes_agree(result.planes.at(plane), clip.back().planes.at(plane), 8 * kHalfALevel));
      }
    });
  }
}

std::string weights() { return std::string(resource("resources/models/restore-fast.bin")); }

TEST(Model, RefusesAFileWithAnyByteChangedOrMissing) {
  const std::string whole = weights();
  for (std::size_t at = 0; at < whole.size(); at += at < 64 ? 1 : 997) {
    std::string changed = whole;
    changed[at] ^= 4;
    EXPECT_THAT([&] { parse_model(changed); }, test::fails_with("damaged"));
    EXPECT_THAT([&] { parse_model(whole.substr(0, at)); }, test::fails_with("damaged"));
  }
}

// As a faulty exporter would write it.
std::string with_fresh_checksum(std::string file) {
  std::uint32_t hash = 2166136261U;
  for (const char byte : file.substr(12)) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 16777619U;
  for (int byte = 0; byte < 4; ++byte) file[8 + byte] = static_cast<char>(hash >> (8 * byte));
  return file;
}

TEST(Model, RefusesPartsThatDoNotFitEvenUnderTheRightChecksum) {
  const std::string whole = weights();
  EXPECT_EQ(with_fresh_checksum(whole), whole);
  EXPECT_THAT([&] { parse_model(with_fresh_checksum(whole.substr(0, whole.size() - 4))); },
              test::fails_with("ends early"));
  EXPECT_THAT([&] { parse_model(with_fresh_checksum(std::string(whole).replace(12, 4, 4, '\x7F'))); },
              test::fails_with("out of range"));
  EXPECT_THAT([&] { parse_model(with_fresh_checksum(std::string(whole).replace(16, 4, 4, '\xFF'))); },
              test::fails_with("not a number"));
}

}  // namespace
}  // namespace whet::restore
