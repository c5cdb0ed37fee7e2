#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "convolve/band/band_filter.h"
#include "filters/chain_runner.h"
#include "gpu/cuda/cuda_stage.h"
#include "support/band_reference.h"
#include "support/errors.h"

namespace whet::test {
namespace {

Plane filtered(const Plane& in, const Band& band = {}) {
  Plane out(in.format());
  BandFilter(in.width(), in.height()).run(band, in, out);
  return out;
}

void expect_exact(const Plane& in, const Band& band) {
  const Plane expected = boosted(in, band);
  for_each_simd_level(
      [&] { EXPECT_TRUE(planes_agree(filtered(misaligned(in), band), expected, band_tolerance(in.depth()))); });
}

void expect_equal_to_fftw(int length, int sign) {
  const Plane noise = noise_plane({2 * length, 1, 16});
  AlignedVector<float> line(noise.width());
  for (int i = 0; i < noise.width(); ++i) line[i] = static_cast<float>(noise.at(i, 0)) / 32768 - 1;
  AlignedVector<float> expected(line.size());
  FftPlan::complex(length, sign).execute(line.data(), expected.data());

  const LineFft fft(length, sign);
  for_each_simd_level([&] {
    AlignedVector<float> in = line;
    AlignedVector<float> out(line.size());
    AlignedVector<float> scratch;
    fft.run(in.data(), out.data(), scratch);
    for (std::size_t i = 0; i < out.size(); ++i) {
      ASSERT_NEAR(out[i], expected[i], 2e-6 * std::sqrt(length)) << "element " << i / 2 << " of " << length;
    }
  });
}

TEST(LineFft, EqualsFftwAloneAtShortLengthsAndAtThoseOfVideo) {
  for (const int sign : {FFTW_FORWARD, FFTW_BACKWARD}) {
    for (int length = 1; length <= 200; ++length) expect_equal_to_fftw(length, sign);
    for (const int length : {480, 576, 720, 802, 1080, 1088, 1280, 1366, 1920, 2160, 3840, 4096, 16381}) {
      expect_equal_to_fftw(length, sign);
    }
  }
}

TEST(Mfb, MatchesTheReferenceWhereBothSidesSplit) { expect_exact(noise_plane({240, 120, 16}), {}); }

TEST(Mfb, MatchesTheReferenceAtAwkwardSizesAndDepths) {
  for (const auto [width, height] : kAwkwardSizes) {
    for (const int depth : {8, 10, 16}) {
      for (const Plane& plane : test_planes({width, height, depth})) expect_exact(plane, {});
    }
  }
}

TEST(Mfb, MatchesTheReferenceForTheMostExtremeBands) {
  for (const Band& band : kExtremeBands) {
    for (const Plane& plane : test_planes({151, 97, 16})) expect_exact(plane, band);
  }
}

RC_GTEST_PROP(Mfb, MatchesTheReferenceForAnySizeStrideAndBand, ()) {
  const auto from = [](int least, int most) { return *rc::gen::resize(100, rc::gen::inRange(least, most + 1)); };
  const PlaneFormat format{from(1, 70), from(1, 70), from(8, 16)};
  const int low = from(2, 199);
  const Band band{from(0, 100) / 10.0, low / 100.0, from(low + 1, 200) / 100.0, from(1, 12)};
  const Plane in = misaligned(noise_plane(format, from(1, 1000)), from(0, 9));
  const Plane expected = boosted(in, band);
  for_each_simd_level([&] { RC_ASSERT(!!planes_agree(filtered(in, band), expected, band_tolerance(format.depth))); });
}

TEST(Mfb, ScalesACosineByTheResponse) {
  // At 0.4 of Nyquist, the middle of the usual band, the response is 1 + 1 / (1 + 2^-12).
  const auto wave = [](double amplitude) {
    Picture picture(50, 3);
    for (int y = 0; y < 3; ++y) {
      for (int x = 0; x < 50; ++x) picture(x, y) = 128 + amplitude * std::cos(0.4 * std::numbers::pi * (x + 0.5));
    }
    return picture.quantised(16);
  };
  EXPECT_TRUE(planes_agree(filtered(wave(40)), wave(40 * 1.999756), 2));
}

TEST(Mfb, ChangesNothingAtZeroGainOrOnAFlatPicture) {
  const Plane noise = noise_plane({211, 101, 16});
  EXPECT_TRUE(planes_agree(filtered(noise, {.gain = 0}), noise));
  Plane flat({97, 64, 10});
  flat.fill(700);
  for (const Band& band : kExtremeBands) EXPECT_TRUE(planes_agree(filtered(flat, band), flat));
}

TEST(Mfb, GivesTheSameResultOnAnyThreadCountAndAfterOtherFrames) {
  for (const PlaneFormat& format : {PlaneFormat{333, 205, 16}, PlaneFormat{3, 45, 16}}) {
    const Plane in = noise_plane(format);
    const Plane expected = filtered(in);
    ChainRunner runner(parse_chain("mfb"));
    for (const int threads : {1, 2, 5}) {
      runner.run(dotted_plane(format));
      with_threads(threads, [&] { EXPECT_TRUE(planes_agree(runner.run(in), expected)); });
    }
  }
}

TEST(Mfb, RefusesABandThatEndsBeforeItStarts) {
  EXPECT_THAT([] { parse_chain("mfb=low=0.8"); }, fails_with<UsageError>("high", "above low", "0.8"));
}

TEST(Mfb, IllustratesItsResponseAndTheSpectraThatItSeparates) {
  const Stage stage = parse_chain("mfb=gain=0.5").front();
  Picture faint(noise_plane({400, 300, 8}));
  for (int y = 0; y < faint.height(); ++y) {
    for (int x = 0; x < faint.width(); ++x) faint(x, y) = 112 + faint(x, y) / 8;
  }
  const Plane before = faint.quantised(12);
  const Band band = stage.filter->make_cuda(stage.settings).band;
  const auto curves =
      std::get<SpectrumIllustration>(stage.filter->illustrate(stage.settings, before, filtered(before, band)));

  ASSERT_EQ(curves.frequency.back(), 1);
  for (std::size_t i = 4; i < curves.frequency.size(); ++i) {
    EXPECT_NEAR(curves.response.at(i), band_response(band, curves.frequency[i]), 1e-5);
    EXPECT_NEAR(curves.before.at(i), 10 * std::log10(32.0 * 32 / 12), 2);
    EXPECT_NEAR(curves.after.at(i) - curves.before[i], 20 * std::log10(curves.response[i]), 0.2);
  }
}

TEST(Mfb, IllustratesASinglePixel) {
  const Stage stage = parse_chain("mfb").front();
  const Plane pixel = noise_plane({1, 1, 8});
  const auto curves = std::get<SpectrumIllustration>(stage.filter->illustrate(stage.settings, pixel, pixel));
  EXPECT_THAT(curves.before, ::testing::Each(::testing::DoubleEq(-40)));
}

}  // namespace
}  // namespace whet::test
