// Choosing a back end, and running chains on each.
#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "backends/accelerators.h"
#include "backends/start.h"
#include "filters/chain_runner.h"
#include "filters/preset_library.h"
#include "filters/registry.h"
#include "gpu/gl/device.h"
#include "gpu/gl/gpu_list.h"
#include "support/errors.h"
#include "support/pictures.h"
#include "support/temporary_folder.h"

namespace whet::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using enum Backend;

gpu::GlDevice& gl_device() { return gpu::GlDevice::get(gpu::Renderers::kAny); }

TEST(GpuChoice, IsByTheNumberThatIsListed) {
  const std::vector<gpu::Gpu> gpus{{.name = "built in"}, {.name = "card"}};
  EXPECT_EQ(gpu::numbered(gpu::chosen_among(gpus, "")), "0: built in, 1: card");
  EXPECT_EQ(gpu::numbered(gpu::chosen_among(gpus, "1")), "0: card");
  for (const char* wrong : {"2", "-1", "0.5", "card"})
    EXPECT_THAT([&] { gpu::chosen_among(gpus, wrong); }, fails_with(wrong, "0: built in, 1: card"));
}

Plane picture() { return scene_picture(96, 70).quantised(8); }

Plane filtered(Backend backend, std::string_view chain, const Plane& in = picture()) {
  return ChainRunner(parse_chain(chain), start_backends(backend)).run(in);
}

std::vector<Backend> places(const ChainRunner& runner) {
  std::vector<Backend> backends;
  for (const StageReport& report : runner.reports()) backends.push_back(report.backend);
  return backends;
}

Plane too_wide_for_shaders() { return noise_plane({gl_device().context().max_texture_side() + 1, 2, 8}); }

// Runs `body` in a new process, which has loaded no driver yet. Holds if it returns true and prints nothing.
void expect_in_new_process(const std::function<bool()>& body) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(std::_Exit(body() ? 0 : 1), ::testing::ExitedWithCode(0), "^$");
}

bool has_loaded(std::string_view library) {
  std::ostringstream maps;
  maps << std::ifstream("/proc/self/maps").rdbuf();
  return maps.str().find(library) != std::string::npos;
}

TEST(Backends, EachFilterListsItsOwn) {
  EXPECT_THAT(backends_of(find_filter("sdg")), ElementsAre(kCpu, kGl));
  EXPECT_THAT(backends_of(find_filter("mfb")), ElementsAre(kCpu, kGl, kCuda));
  EXPECT_THAT(backends_of(find_filter("restore")), ElementsAre(kCpu, kGl));
  EXPECT_THAT(backends_of(find_filter("gck")), ElementsAre(kCpu));
}

TEST(Backends, ProbingAgreesWithStarting) {
  const std::vector<BackendStatus> statuses = probe_backends();
  ASSERT_EQ(statuses.size(), kBackendNames.size());
  for (const BackendStatus& status : statuses) {
    const auto describe = [&] { return ChainRunner({}, start_backends(status.backend)).describe_backend(); };
    if (status.available) {
      EXPECT_EQ(describe(), status.detail);
    } else {
      EXPECT_THAT(describe, fails_with(std::string(name_of(status.backend)), "cannot start", status.detail));
    }
  }
}

TEST(Backends, AutoNeverPicksASoftwareRenderer) {
  if (gl_device().context().is_hardware()) GTEST_SKIP() << "this machine has a GPU";
  ChainRunner runner(parse_chain("um,mfb"), start_backends(kAuto));
  runner.run(picture());
  EXPECT_THAT(places(runner), ElementsAre(kCpu, kCpu));
  EXPECT_THAT(runner.describe_backend(), HasSubstr("since"));
}

TEST(Backends, LoadNoDriverUnlessTheyMightUseIt) {
  expect_in_new_process([] {
    filtered(kCpu, "um,mfb");
    filtered(kAuto, "gck");
    if (!std::filesystem::exists("/dev/dri") && !std::filesystem::exists("/dev/nvidiactl")) filtered(kAuto, "um,mfb");
    return !has_loaded("libEGL_") && !has_loaded("libcufft");
  });
}

TEST(Backends, DriversPrintNothing) {
  expect_in_new_process([] { return !filtered(kGl, "um,mfb").empty() && !probe_backends().empty(); });
}

TEST(StartUpComparison, PassesTheShadersAndCatchesOneWrongPixel) {
  Accelerator accelerator = gl_accelerator(gl_device());
  std::string_view faulty;
  accelerator.make_batch = [&, make = accelerator.make_batch]() -> Accelerator::Batch {
    return [&, shaders = make()](std::span<const Stage* const> stages, const Frame& in, const std::any& findings) {
      Frame out = shaders(stages, in, findings).get();
      Plane& plane = out.planes[findings.has_value() ? 2 : 0];
      if (stages.front()->filter->name == faulty && in.depth() > 8) plane.set(33, 23, plane.at(33, 23) ^ 8);
      return PendingFrame(out);
    };
  };
  const auto compare = [&] { compare_with_cpu(accelerator); };
  EXPECT_NO_THROW(compare());
  faulty = "sobel";
  EXPECT_THAT(compare, fails_with("start-up comparison", "sobel", "10 bits"));
  faulty = "restore";
  EXPECT_THAT(compare, fails_with("start-up comparison", "restore", "10 bits"));
}

TEST(ChainRunner, RunsEachStageWhereItCanAndEqualsTheStagesOneByOne) {
  const std::vector<std::string> stages{"um=gain=0.4", "mfb=gain=0.3", "gck", "sobel=gain=0.2"};
  for (const Backend backend : {kCpu, kGl}) {
    Chain chain;
    Plane expected = picture();
    for (const std::string& stage : stages) {
      chain.push_back(parse_chain(stage).front());
      expected = filtered(backend, stage, expected);
    }
    ChainRunner runner(chain, start_backends(backend));
    EXPECT_TRUE(planes_agree(runner.run(picture()), expected));
    EXPECT_THAT(places(runner), ElementsAre(backend, backend, kCpu, backend));
    for (const StageReport& report : runner.reports()) EXPECT_GT(report.milliseconds, 0);
  }
}

TEST(ChainRunner, FollowsChangesToTheChainBesideAnotherRunner) {
  for (const Backend backend : {kCpu, kGl}) {
    ChainRunner runner({}, start_backends(backend));
    for (const char* text : {"um,mfb", "um=radius=7,mfb=low=0.1", "mfb,um", "none", "sdg,mfb,mfb=gain=0.2", "sdg"}) {
      runner.set_chain(parse_chain(text));
      EXPECT_TRUE(planes_agree(runner.run(picture()), filtered(backend, text))) << text;
    }
  }
}

TEST(ChainRunner, SkipsBypassedStages) {
  for (const Backend backend : {kCpu, kGl}) {
    Chain chain = parse_chain("um=gain=0.5,sdg=gain=0.2,mfb=gain=0.5");
    ChainRunner runner(chain, start_backends(backend));
    for (std::size_t i = 0; i < chain.size(); ++i) {
      chain[i].bypassed = true;
      runner.set_chain(chain);
      EXPECT_TRUE(planes_agree(runner.run(picture()), filtered(backend, format_chain(chain))));
      EXPECT_EQ(runner.reports()[i].milliseconds, 0);
      chain[i].bypassed = false;
    }
  }
}

TEST(ChainRunner, ANamedBackEndRefusesAFramePastItsLimitsAndStaysUsable) {
  ChainRunner runner(parse_chain("um"), start_backends(kGl));
  EXPECT_THAT([&] { runner.run(too_wide_for_shaders()); }, fails_with("gl back end", "limit", "cpu"));
  EXPECT_TRUE(planes_agree(runner.run(picture()), filtered(kGl, "um")));
}

TEST(ChainRunner, AnAutomaticBackEndGivesSuchAFrameToTheCpu) {
  Backends backends = start_backends(kGl);
  backends.accelerators.front().may_fall_back = true;
  ChainRunner runner(parse_chain("um,mfb"), backends);
  const Plane wide = too_wide_for_shaders();
  for (int frame = 0; frame < 2; ++frame) {
    EXPECT_TRUE(planes_agree(runner.run(wide), filtered(kCpu, "um,mfb", wide)));
    EXPECT_THAT(places(runner), ElementsAre(kCpu, kCpu));
    EXPECT_THAT(runner.describe_backend(), HasSubstr("limit"));
  }
  runner.run(picture());
  EXPECT_THAT(places(runner), ElementsAre(kGl, kGl));
}

TEST(ChainRunner, RunsTheShadersPresetWhollyInShaders) {
  const TemporaryFolder no_presets;
  ChainRunner runner(PresetLibrary(no_presets.path()).find("shaders").chain, start_backends(kGl));
  runner.run(picture());
  EXPECT_THAT(places(runner), ElementsAre(kGl, kGl, kGl, kGl));
}

}  // namespace
}  // namespace whet::test
