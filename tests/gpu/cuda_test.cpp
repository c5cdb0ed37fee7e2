// The CUDA kernels' own functions run here on the host. Only CudaDevice needs a GPU.
#include <gtest/gtest.h>

#include "backends/accelerators.h"
#include "backends/start.h"
#include "convolve/fft_plan.h"
#include "core/aligned.h"
#include "filters/chain_runner.h"
#include "gpu/cuda/cuda_band_filter.h"
#include "gpu/cuda/loader.h"
#include "support/band_reference.h"
#include "support/errors.h"
#include "support/temporary_folder.h"

namespace whet::test {
namespace {

namespace cuda = gpu::cuda;
namespace fs = std::filesystem;

constexpr const char* kModuleFile = "whet_cuda.so";

// The module's steps in the same order, with loops for kernels and FFTW for cuFFT.
class HostTransform final : public cuda::Transform {
 public:
  explicit HostTransform(const cuda::Layout& layout) : layout_(layout) {
    if (layout.width > 1000) throw std::runtime_error("out of memory");
  }

  std::byte* samples() override { return samples_.data(); }

  void run(const BandCurve& curve) override {
    auto* spectrum = reinterpret_cast<fftwf_complex*>(spectrum_.data());
    const int rows = layout_.rows();
    const int columns = layout_.columns();
    const FftPlan forward([&] { return fftwf_plan_dft_r2c_2d(rows, columns, reals_.data(), spectrum, FFTW_ESTIMATE); });
    const FftPlan backward(
        [&] { return fftwf_plan_dft_c2r_2d(rows, columns, spectrum, reals_.data(), FFTW_ESTIMATE); });
    for (std::size_t i = 0; i < layout_.reals(); ++i) fold_element(i, layout_, samples(), reals_.data());
    fftwf_execute(forward.get());
    for (std::size_t i = 0; i < layout_.pairs(); ++i) weigh_element(i, layout_, curve, spectrum_.data());
    fftwf_execute(backward.get());
    for (std::size_t i = 0; i < layout_.samples(); ++i) round_element(i, layout_, reals_.data(), samples());
  }

 private:
  cuda::Layout layout_;
  AlignedVector<std::byte> samples_ = AlignedVector<std::byte>(layout_.sample_bytes());
  AlignedVector<float> reals_ = AlignedVector<float>(layout_.reals());
  AlignedVector<cuda::Complex> spectrum_ = AlignedVector<cuda::Complex>(layout_.frequencies());
};

constexpr cuda::Module kHostModule{
    .make_transform = [](const cuda::Layout& layout) -> std::unique_ptr<cuda::Transform> {
      return std::make_unique<HostTransform>(layout);
    }};

void expect_exact(const cuda::Module& module) {
  gpu::CudaBandFilter filter(module);
  const auto expect = [&](const Band& band, const PlaneFormat& format) {
    for (const Plane& in : test_planes(format)) {
      EXPECT_TRUE(planes_agree(filter.run(band, misaligned(in)), boosted(in, band), band_tolerance(format.depth)));
    }
  };
  for (const auto [width, height] : kAwkwardSizes) {
    for (const int depth : {8, 10, 16}) expect({}, {width, height, depth});
  }
  for (const Band& band : kExtremeBands) expect(band, {90, 62, 16});
}

TEST(CudaElements, MatchTheReferenceOnTheHost) { expect_exact(kHostModule); }

TEST(CudaDevice, MatchesTheReference) {
  try {
    cuda::load_module().device_name();
  } catch (const std::runtime_error& error) {
    GTEST_SKIP() << error.what();
  }
  expect_exact(cuda::load_module());
}

TEST(CudaBackend, TakesMfbAndLeavesTheRestToTheShaders) {
  Backends backends = start_backends(Backend::kGl);
  backends.accelerators.insert(backends.accelerators.begin(), cuda_accelerator(kHostModule));
  ChainRunner runner(parse_chain("um=gain=0,mfb"), backends);
  const Plane in = noise_plane({40, 30, 8});
  EXPECT_TRUE(planes_agree(runner.run(in), boosted(in, {}), 1));
  EXPECT_EQ(runner.reports()[0].backend, Backend::kGl);
  EXPECT_EQ(runner.reports()[1].backend, Backend::kCuda);

  EXPECT_THAT([&] { runner.run(noise_plane({1001, 2, 8})); }, fails_with("cuda", "1001x2", "out of memory", "cpu"));
  EXPECT_TRUE(planes_agree(runner.run(in), boosted(in, {}), 1));
}

TEST(CudaLoader, SaysWhyThereIsNoModule) {
  const TemporaryFolder folder;
  EXPECT_THAT([&] { cuda::load_module(folder / "whet"); }, fails_with("no CUDA module", "toolkit"));
  folder.write(kModuleFile, "not a library");
  EXPECT_THAT([&] { cuda::load_module(folder / "whet"); }, fails_with("does not load", kModuleFile));
}

TEST(CudaLoader, FindsTheModuleBesideTheProgramAndInItsInstalledPlace) {
  if (WHET_HAS_CUDA == 0) GTEST_SKIP() << "this build has no CUDA module";
  const TemporaryFolder prefix;
  const fs::path installed = prefix.path() / WHET_LIBDIR / "whet";
  fs::create_directories(installed);
  fs::create_symlink(fs::canonical("/proc/self/exe").replace_filename(kModuleFile), installed / kModuleFile);
  EXPECT_EQ(&cuda::load_module((prefix.path() / WHET_BINDIR / "whet").string()), &cuda::load_module());
}

}  // namespace
}  // namespace whet::test
