// The GLSL transform on its own, against FFTW, and the graph that it runs in.
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "convolve/fft_plan.h"
#include "core/aligned.h"
#include "gpu/gl/fft_passes.h"
#include "support/errors.h"

namespace whet::gpu {
namespace {

using test::fails_with;

constexpr int kRows = 3;

GlDevice& device() { return GlDevice::get(Renderers::kAny); }

std::vector<float> transformed(const std::vector<float>& texels, int length, Direction direction) {
  PassGraph graph(device());
  const Texture input = graph.add_input({length, kRows});
  std::vector<float> result(texels.size());
  const std::array uploads{Upload{input, {texels.data(), length}}};
  graph.finish(graph.start(uploads, std::array{add_fft(graph, input, direction)}).front(), {result.data(), length});
  return result;
}

// Two lines share each row of texels.
AlignedVector<float> line_of(const std::vector<float>& texels, int length, int line) {
  AlignedVector<float> parts(2 * static_cast<std::size_t>(length));
  for (int k = 0; k < length; ++k) {
    std::copy_n(&texels[4 * (line / 2 * length + k) + 2 * (line % 2)], 2, &parts[2 * k]);
  }
  return parts;
}

void expect_equal_to_fftw(int length) {
  std::mt19937 random(length);
  std::vector<float> texels(4 * static_cast<std::size_t>(length) * kRows);
  for (float& part : texels) part = std::uniform_real_distribution<float>(-1, 1)(random);

  for (const Direction direction : {Direction::kForward, Direction::kBackward}) {
    const std::vector<float> result = transformed(texels, length, direction);
    const FftPlan plan = FftPlan::complex(length, static_cast<int>(direction));
    for (int line = 0; line < 2 * kRows; ++line) {
      const AlignedVector<float> actual = line_of(result, length, line);
      AlignedVector<float> expected(actual.size());
      plan.execute(line_of(texels, length, line).data(), expected.data());
      for (std::size_t i = 0; i < actual.size(); ++i) {
        ASSERT_NEAR(actual[i], expected[i], 5e-6 * std::sqrt(length)) << "element " << i / 2 << " of " << length;
      }
    }
  }
}

TEST(ShaderFft, EqualsFftwAtEveryShortLength) {
  for (int length = 1; length <= 72; ++length) expect_equal_to_fftw(length);
}

TEST(ShaderFft, EqualsFftwAtVideoLengths) {
  for (const int length : {480, 720, 854, 1080, 1920, 2160, 4096, 7680}) expect_equal_to_fftw(length);
}

TEST(ShaderFft, EqualsFftwAtLengthsWithLargePrimeFactors) {
  for (const int length : {257, 802, 1366, 1931, 4093}) expect_equal_to_fftw(length);
}

TEST(PassGraph, RefusesATexturePastTheSizeLimit) {
  const int limit = device().context().max_texture_side();
  PassGraph graph(device());
  EXPECT_THAT([&] { graph.add_input({1, limit + 1}); }, fails_with("texture", std::to_string(limit)));
}

TEST(PassGraph, RefusesTexturesPastTheMemoryLimitBeforeAllocatingThem) {
  PassGraph graph(device());
  const auto add_for_ever = [&] {
    for (;;) graph.add_input({8192, 8192});
  };
  EXPECT_THAT(add_for_ever, fails_with("memory"));
}

TEST(PassGraph, NamesAShaderThatIsMissing) {
  PassGraph graph(device());
  EXPECT_THAT([&] { graph.add_pass("absent", {1, 1}, {}); }, fails_with("absent.frag"));
}

}  // namespace
}  // namespace whet::gpu
