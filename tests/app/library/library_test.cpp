// The C library, called as a host would, and held to the engine's own picture.
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <malloc.h>

#include <cmath>
#include <cstdlib>
#include <future>
#include <memory>

#include "filters/chain_runner.h"
#include "filters/preset_library.h"
#include "support/host_pictures.h"
#include "support/temporary_folder.h"

namespace whet::test {
namespace {

using ::testing::HasSubstr;
using Bytes = std::vector<std::uint8_t>;

constexpr whet_format kI420 = WHET_FORMAT_I420;

class Host {
 public:
  explicit Host(const char* chain = nullptr, int threads = 0, unsigned flags = 0) {
    whet_context* context = nullptr;
    EXPECT_EQ(whet_open(&context, threads, flags), WHET_OK);
    context_.reset(context);
    EXPECT_TRUE(chain == nullptr || whet_set_chain(context, chain) == WHET_OK) << whet_message(context);
  }

  whet_context* get() const { return context_.get(); }

  Bytes in_place(whet_format format, const Frame& frame, int gap = 0) const {
    HostPicture picture(format, frame, gap);
    const whet_picture view = picture.view();
    EXPECT_EQ(whet_process(get(), &view, &view), WHET_OK) << whet_message(get());
    return picture.bytes();
  }

 private:
  std::unique_ptr<whet_context, decltype(&whet_close)> context_{nullptr, whet_close};
};

Frame small(int index = 0) { return filmed_for(kI420, 96, 64, index); }
Bytes laid_out(const Frame& frame) { return HostPicture(kI420, frame).bytes(); }

TEST(Library, ItsNumbersAndItsPictureKeepTheirPlaces) {
  EXPECT_THAT(kHostFormats, ::testing::ElementsAre(1, 2, 3, 4, 5, 6, 7));
  EXPECT_EQ(sizeof(whet_picture), 168);
  EXPECT_EQ(offsetof(whet_picture, strides), 40);
  EXPECT_EQ(offsetof(whet_picture, pixel_aspect), 84);
  EXPECT_EQ(offsetof(whet_picture, nanoseconds), 96);
  EXPECT_THAT(whet_version(), ::testing::MatchesRegex("[0-9]+\\.[0-9]+\\.[0-9]+"));
  const int presets = static_cast<int>(builtin_presets().size());
  EXPECT_STREQ(whet_preset_name(0), "auto");
  EXPECT_NE(whet_preset_name(presets - 1), nullptr);
  for (const int index : {-1, presets}) EXPECT_EQ(whet_preset_name(index), nullptr);
}

TEST(Library, GivesWhetsPictureInEveryFormatAndSizeAndKeepsToItsRows) {
  for (const whet_format format : kHostFormats) {
    for (const auto [width, height] : {std::array{1, 1}, {2, 7}, {131, 70}, {1155, 3}}) {
      const Host host;
      ChainRunner runner(builtin_presets().front().chain);
      for (int index = 0; index < 3; ++index) {
        const Frame frame = filmed_for(format, width, height, index);
        EXPECT_EQ(host.in_place(format, frame, 2 * index), HostPicture(format, runner.run(frame), 2 * index).bytes())
            << format << ", " << width << "x" << height << ", frame " << index;
      }
    }
  }
}

TEST(Library, TakesRowsThatGoUpwards) {
  const Frame frame = filmed_for(WHET_FORMAT_GREY, 40, 30);
  HostPicture in(WHET_FORMAT_GREY, frame), out(WHET_FORMAT_GREY, frame);
  whet_picture upwards = in.view();
  const whet_picture downwards = out.view();
  upwards.planes[0] = static_cast<std::uint8_t*>(upwards.planes[0]) + 29 * 40;
  upwards.strides[0] = -40;
  ASSERT_EQ(whet_process(Host("none").get(), &upwards, &downwards), WHET_OK);
  EXPECT_EQ(out.bytes().front(), frame.planes[0].at(0, 29));
  EXPECT_EQ(out.bytes().back(), frame.planes[0].at(39, 0));
}

TEST(Library, EnlargesByThePicturesDescription) {
  constexpr const char* kChain = "upscale=height=128,light";
  Frame frame = small();
  frame.colour = {.range = Range::kFull, .matrix = 1, .chroma_location = 2};
  frame.pixel_aspect = {4, 3};
  const Frame wanted = ChainRunner(parse_chain(kChain)).run(frame);

  const Host host(kChain);
  HostPicture in(kI420, frame), out(kI420, filmed_for(kI420, wanted.width(), wanted.height()));
  whet_picture from = in.view(), to{};
  from.range = WHET_RANGE_FULL;
  from.matrix = 1;
  from.chroma_location = 2;
  from.pixel_aspect[0] = 4;
  from.pixel_aspect[1] = 3;
  ASSERT_EQ(whet_describe_result(host.get(), &from, &to), WHET_OK);
  EXPECT_EQ(std::tuple(to.format, to.width, to.height, to.matrix), std::tuple(kI420, wanted.width(), 128, 1));
  EXPECT_EQ(Rational(to.pixel_aspect[0], to.pixel_aspect[1]), wanted.pixel_aspect);
  to = out.view();
  ASSERT_EQ(whet_process(host.get(), &from, &to), WHET_OK);
  EXPECT_EQ(out.bytes(), laid_out(wanted));
}

TEST(Library, ChangesItsChainAndStrengthWithoutAGap) {
  const Host changed("restore=deblur=0,um"), steady;
  whet_set_strength(steady.get(), 1.5);
  for (const Host* host : {&changed, &steady}) {
    for (int index = 0; index < 4; ++index) host->in_place(kI420, small(index));
  }
  ASSERT_EQ(whet_set_preset(changed.get(), "auto"), WHET_OK);
  ASSERT_EQ(whet_set_strength(changed.get(), 1.5), WHET_OK);
  EXPECT_EQ(changed.in_place(kI420, small(4)), steady.in_place(kI420, small(4)));
}

TEST(Library, UsesEarlierFramesUntilFlushedOrToldNotTo) {
  const Bytes alone = Host().in_place(kI420, small(1));
  const Host usual, flushed, lone(nullptr, 0, WHET_NO_EARLIER_FRAMES);
  for (const Host* host : {&usual, &flushed, &lone}) host->in_place(kI420, small(0));
  whet_flush(flushed.get());
  EXPECT_NE(usual.in_place(kI420, small(1)), alone);
  EXPECT_EQ(flushed.in_place(kI420, small(1)), alone);
  EXPECT_EQ(lone.in_place(kI420, small(1)), alone);
}

TEST(Library, StepsDownUnderATimeLimit) {
  const Host hurried, fast("restore=effort=fast");
  ASSERT_EQ(whet_set_time_limit(hurried.get(), 1e-9), WHET_OK);
  for (int index = 0; index < 3; ++index)
    EXPECT_EQ(hurried.in_place(kI420, small(index)), fast.in_place(kI420, small(index)));
}

TEST(Library, ContextsRunSideBySideOnAnyNumberOfThreads) {
  const auto last_of = [](int threads) {
    const Host host("restore,light,mfb", threads);
    Bytes last;
    for (int index = 0; index < 3; ++index) last = host.in_place(kI420, filmed_for(kI420, 160, 144, index));
    return last;
  };
  std::vector<std::future<Bytes>> others;
  for (const int threads : {0, 1, 2, 5}) others.push_back(std::async(std::launch::async, last_of, threads));
  const Bytes own = last_of(1);
  for (auto& other : others) EXPECT_EQ(other.get(), own);
}

TEST(Library, ClosingFreesItsPictures) {
  const auto in_use = [] { return static_cast<std::int64_t>(mallinfo2().uordblks + mallinfo2().hblkhd); };
  const Frame large = filmed_for(kI420, 1000, 500);
  Host("restore=effort=fast").in_place(kI420, small());  // tables and weights stay
  const std::int64_t before = in_use();
  Host("restore=effort=fast").in_place(kI420, large);
  EXPECT_LT(in_use() - before, 200'000);
}

TEST(Library, NamesWhatIsWrongPrintsNothingAndGoesOn) {
  const Host host("um");
  HostPicture picture(kI420, small());
  const whet_picture good = picture.view();
  const auto expect = [&](whet_status status, whet_status wanted, const char* cause) {
    EXPECT_EQ(status, wanted) << cause;
    EXPECT_THAT(whet_message(host.get()), HasSubstr(cause));
  };
  const auto expect_refused = [&](const auto& spoil, const char* cause) {
    whet_picture bad = good;
    spoil(bad);
    expect(whet_process(host.get(), &bad, &good), WHET_ERROR_ARGUMENT, cause);
  };
  ::testing::internal::CaptureStderr();
  expect(whet_set_chain(host.get(), "nonsense"), WHET_ERROR_CHAIN, "nonsense");
  expect(whet_set_preset(host.get(), "absent"), WHET_ERROR_CHAIN, "absent");
  expect(whet_set_chain(host.get(), nullptr), WHET_ERROR_ARGUMENT, "the chain is NULL");
  expect(whet_set_strength(host.get(), std::nan("")), WHET_ERROR_ARGUMENT, "strength");
  expect(whet_set_time_limit(host.get(), -1), WHET_ERROR_ARGUMENT, "time limit");
  expect(whet_process(host.get(), &good, nullptr), WHET_ERROR_ARGUMENT, "the output is NULL");
  expect_refused([](whet_picture& bad) { bad.format = 0; }, "whet_format");
  expect_refused([](whet_picture& bad) { bad.format = WHET_FORMAT_GREY; }, "must have the input's");
  expect_refused([](whet_picture& bad) { bad.height = -4; }, "96x-4");
  expect_refused([](whet_picture& bad) { bad.width = 64; }, "the output is 96x64");
  expect_refused([](whet_picture& bad) { bad.planes[2] = nullptr; }, "lacks plane 2");
  expect_refused([](whet_picture& bad) { bad.strides[1] = 47; }, "stride of 47");
  expect_refused([](whet_picture& bad) { bad.range = 3; }, "range");
  EXPECT_EQ(picture.bytes(), laid_out(small()));
  EXPECT_EQ(host.in_place(kI420, small()), laid_out(ChainRunner(parse_chain("um")).run(small())));
  EXPECT_STREQ(whet_message(host.get()), "");

  whet_set_chain(host.get(), "crop=x=500");
  expect(whet_process(host.get(), &good, &good), WHET_ERROR_CHAIN, "crop");
  whet_context* none = host.get();
  EXPECT_EQ(whet_open(&none, -1, 0), WHET_ERROR_ARGUMENT);
  EXPECT_EQ(whet_process(none, &good, &good), WHET_ERROR_ARGUMENT);
  whet_close(none);
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
}

#ifdef WHET_EXAMPLE
TEST(Library, TheManualsExampleRuns) {
  const TemporaryFolder folder;
  const Frame frame = filmed_for(kI420, 640, 360);
  const auto text_of = [](const Bytes& bytes) { return std::string(bytes.begin(), bytes.end()); };
  const std::string command =
      fmt::format("'{}' um <'{}' >'{}'", WHET_EXAMPLE, folder.write("in", text_of(laid_out(frame))), folder / "out");
  ASSERT_EQ(std::system(command.c_str()), 0);  // NOLINT(concurrency-mt-unsafe,bugprone-command-processor)
  EXPECT_TRUE(folder.read("out") == text_of(laid_out(ChainRunner(parse_chain("um")).run(frame))));
}
#endif

}  // namespace
}  // namespace whet::test
