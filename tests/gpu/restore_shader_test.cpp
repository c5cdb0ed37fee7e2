// restore's shaders against its CPU code, alone and among other stages.
#include <gmock/gmock.h>

#include "backends/network_shaders.h"
#include "backends/start.h"
#include "filmed.h"
#include "filters/chain_runner.h"
#include "gpu/gl/device.h"
#include "restore/model.h"

namespace whet::test {
namespace {

using ::testing::ElementsAre;

ChainRunner shaded(std::string_view chain) { return ChainRunner(parse_chain(chain), start_backends(Backend::kGl)); }

// One code value at 8 bits is rounding. Deeper frames show that the two are a small part of a level apart.
// The CPU rounds every tensor to fixed point, which the model's test allows to add up to half a level.
int rounding(int depth) { return std::max((1 << (depth - 8)) / 3, 1); }

void expect_like_cpu(std::string_view chain, const FrameFormat& format, int frames = 2) {
  ChainRunner gl = shaded(chain), cpu(parse_chain(chain));
  for (int number = 0; number < frames; ++number) {
    const Frame in = filmed(number, format);
    EXPECT_TRUE(frames_agree(gl.run(in), cpu.run(in), rounding(format.depth)))
        << chain << ", frame " << number << " of " << format.width << "x" << format.height << " at " << format.depth
        << " bits, subsampled " << format.chroma_shift_x << ":" << format.chroma_shift_y;
  }
  EXPECT_EQ(gl.reports().front().backend, Backend::kGl);
}

FrameFormat deep_video() {
  FrameFormat format = kSmallVideo;
  format.depth = 14;
  return format;
}

TEST(RestoreShaders, BothNetworksMatchTheCpuAsTheMeanTakesEffect) {
  for (const char* chain : {"restore=effort=fast", "restore=effort=best"}) expect_like_cpu(chain, deep_video(), 6);
}

TEST(RestoreShaders, MatchTheCpuWithTheSmallestUniformBlocks) {
  gpu::EglContext& context = gpu::GlDevice::get(gpu::Renderers::kAny).context();
  const int usual = context.max_uniform_block_bytes();
  context.set_max_uniform_block_bytes(16384);
  expect_like_cpu("restore=effort=best", deep_video());
  context.set_max_uniform_block_bytes(usual);
}

TEST(RestoreShaders, MatchTheCpuForEverySetting) {
  for (const char* settings : {"definition=1", "gain=0.4", "gain=3:definition=3", "blur=3:noise=25", "blur=0:noise=0",
                               "blur=0:noise=0:definition=2", "gain=0", "deblur=0", "denoise=0", "deblur=2:denoise=0.3",
                               "deblur=0:denoise=0"}) {
    expect_like_cpu(std::string("restore=effort=fast:") + settings, kSmallVideo);
  }
}

TEST(RestoreShaders, UpscaleMatchesTheCpuWhereverLanczosTakesOver) {
  for (const char* chain : {"upscale", "upscale=factor=1.5:effort=fast", "upscale=factor=3:effort=fast",
                            "upscale=factor=3:effort=fast,um=gain=0.1"}) {
    expect_like_cpu(chain, deep_video());
  }
}

TEST(RestoreShaders, MatchTheCpuInEveryFormat) {
  const auto expect = [](const FrameFormat& format) { expect_like_cpu("restore=effort=fast:definition=1", format); };
  for (const int depth : {8, 16}) {
    for (const Channels channels : {Channels::kGrey, Channels::kRgb}) expect({37, 35, depth, channels});
    for (const auto& [x, y] : {std::pair(0, 0), {1, 0}, {0, 1}, {2, 0}, {2, 2}})
      expect({37, 35, depth, Channels::kYuv, x, y});
  }
  for (const auto [width, height] : kAwkwardSizes) expect({width, height, 10, Channels::kYuv, 1, 1});
}

TEST(RestoreShaders, FollowChangesOfSettingsAndASeek) {
  ChainRunner gl = shaded("none"), cpu;
  int number = 0;
  for (const char* chain :
       {"restore=effort=fast", "restore=effort=fast:definition=1", "restore=effort=fast:definition=2", "restore=gain=0",
        "restore", "restore=deblur=0.5", "restore=deblur=0.7"}) {
    for (ChainRunner* runner : {&gl, &cpu}) runner->set_chain(parse_chain(chain));
    const Frame in = filmed(number++);
    EXPECT_TRUE(frames_agree(gl.run(in), cpu.run(in), 1)) << chain;
  }
  for (ChainRunner* runner : {&gl, &cpu}) runner->restart(std::array{filmed(0), filmed(1), filmed(2)});
  EXPECT_TRUE(frames_agree(gl.run(filmed(3)), cpu.run(filmed(3)), 1));
}

TEST(RestoreShaders, AreFewPassesThatEachWriteSeveralTextures) {
  for (const restore::Effort effort : {restore::Effort::kFast, restore::Effort::kBest}) {
    const restore::Model& model = restore::trained_model(restore::Task::kRestore, effort);
    const std::vector<NetworkPass> passes = network_passes(model.network.graph, {model.restored}, 65536);
    EXPECT_LE(passes.size(), 14);
    for (const NetworkPass& pass : passes) EXPECT_GE(pass.draw.layers, 2);
  }
}

TEST(RestoreShaders, AreSplitToFitAnyDriversUniformBlocks) {
  const restore::Model& model = restore::trained_model(restore::Task::kRestore, restore::Effort::kBest);
  for (const std::size_t most_bytes : {16384, 65536}) {
    std::map<int, int> drawn;
    for (const NetworkPass& pass : network_passes(model.network.graph, {model.restored, model.denoised}, most_bytes)) {
      EXPECT_LE(pass.draw.constants.size() * sizeof(float), most_bytes);
      EXPECT_EQ(pass.draw.first_layer, drawn[pass.node]);
      drawn[pass.node] += pass.draw.layers;
    }
    for (const auto& [node, layers] : drawn) EXPECT_EQ(layers, channel_groups(model.network.graph.nodes[node]));
  }
}

// The number of stages in each batch, after checking that the chain equals its stages run one by one.
std::vector<std::size_t> batches_for(const Frame& in) {
  std::vector<std::size_t> batches;
  Backends backends = start_backends(Backend::kGl);
  Accelerator& accelerator = backends.accelerators.front();
  accelerator.make_batch = [&, make = accelerator.make_batch]() -> Accelerator::Batch {
    return [&, batch = make()](std::span<const Stage* const> run, const Frame& frame, const std::any& findings) {
      batches.push_back(run.size());
      return batch(run, frame, findings);
    };
  };
  const Frame expected =
      shaded("um=gain=0.4,mfb=gain=0.3").run(shaded("restore=effort=fast").run(shaded("sobel=gain=0.2").run(in)));
  ChainRunner runner(parse_chain("sobel=gain=0.2,restore=effort=fast,um=gain=0.4,mfb=gain=0.3"), backends);
  EXPECT_TRUE(frames_agree(runner.run(in), expected));
  return batches;
}

TEST(RestoreShaders, ShareTheirTransfersWithTheLumaFiltersAfterThem) {
  EXPECT_THAT(batches_for(filmed(0)), ElementsAre(1, 3));
  EXPECT_THAT(batches_for(filmed(0, {40, 30, 8, Channels::kRgb})), ElementsAre(1, 1, 2));
  Frame cut_out = filmed(0);
  cut_out.alpha = dotted_plane(kSmallVideo.first_plane());
  EXPECT_THAT(batches_for(cut_out), ElementsAre(1, 1, 2));
}

TEST(OverlappedFrames, EqualThoseRunOneAtATime) {
  for (const char* chain : {"restore=effort=fast,um", "gck,mfb"}) {
    ChainRunner overlapped = shaded(chain), in_turn = shaded(chain);
    PendingFrame earlier = overlapped.start(filmed(0));
    for (int number = 0; number < 4; ++number) {
      PendingFrame later = overlapped.start(filmed(number + 1));
      EXPECT_FALSE(earlier.ready());
      EXPECT_TRUE(frames_agree(std::exchange(earlier, std::move(later)).get(), in_turn.run(filmed(number)))) << chain;
    }
  }
}

TEST(OverlappedFrames, SurviveAChangeOfSizeBetweenThem) {
  ChainRunner runner = shaded("um");
  PendingFrame first = runner.start(filmed(0));
  const Frame smaller = filmed(1, {33, 20});
  EXPECT_TRUE(frames_agree(runner.run(smaller), shaded("um").run(smaller)));
  EXPECT_TRUE(frames_agree(std::move(first).get(), shaded("um").run(filmed(0))));
}

}  // namespace
}  // namespace whet::test
