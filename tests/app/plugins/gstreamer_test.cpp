// The element in GStreamer's own test harness.
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gst/check/gstharness.h>

#include <memory>

#include "filters/chain_runner.h"
#include "support/host_pictures.h"

namespace whet::test {
namespace {

using Bytes = std::vector<std::uint8_t>;

constexpr int kWidth = 96, kHeight = 64;

void load_plugin() {
  [[maybe_unused]] static const GstPlugin* const plugin = [] {
    g_setenv("GST_REGISTRY_DISABLE", "yes", TRUE);
    gst_init(nullptr, nullptr);
    return gst_plugin_load_file(WHET_PLUGIN, nullptr);
  }();
}

class Pipeline {
 public:
  explicit Pipeline(const char* chain, const std::string& format = "I420", bool live = false) {
    load_plugin();
    GstElement* element = gst_element_factory_make("whet", nullptr);
    g_object_set(element, "chain", chain, nullptr);
    harness_.reset(gst_harness_new_with_element(element, "sink", "src"));
    gst_object_unref(element);
    gst_harness_set_live(get(), live ? TRUE : FALSE);
    offer(format, kWidth, live ? 1'000'000 : 30);
  }

  GstHarness* get() const { return harness_.get(); }

  void offer(const std::string& format, int width, int rate = 30) const {
    const std::string caps =
        fmt::format("video/x-raw,format={},width={},height={},framerate={}/1,interlace-mode=progressive", format, width,
                    kHeight, rate);
    gst_harness_set_src_caps_str(get(), caps.c_str());
  }

  Bytes run(const Frame& frame, whet_format format = WHET_FORMAT_I420) const {
    const Bytes in = HostPicture(format, frame).bytes();
    EXPECT_EQ(gst_harness_push(get(), gst_buffer_new_memdup(in.data(), in.size())), GST_FLOW_OK);
    const std::unique_ptr<GstBuffer, decltype([](GstBuffer* own) { gst_buffer_unref(own); })> buffer(
        gst_harness_try_pull(get()));
    Bytes out(buffer ? gst_buffer_get_size(buffer.get()) : 0);
    if (buffer) gst_buffer_extract(buffer.get(), 0, out.data(), out.size());
    return out;
  }

 private:
  std::unique_ptr<GstHarness, decltype(&gst_harness_teardown)> harness_{nullptr, gst_harness_teardown};
};

Frame frame_at(int index, int width = kWidth) { return filmed_for(WHET_FORMAT_I420, width, kHeight, index); }

Bytes alone(std::string_view chain, const Frame& frame) {
  return HostPicture(WHET_FORMAT_I420, ChainRunner(parse_chain(chain)).run(frame)).bytes();
}

TEST(GStreamer, GivesWhetsPictureInEveryFormatWithNoLatency) {
  constexpr std::array kNames{"GRAY8", "I420", "Y42B", "NV12", "P010_10LE", "YUY2", "RGBA"};
  for (std::size_t at = 0; at < kNames.size(); ++at) {
    const Pipeline pipeline("", kNames.at(at));
    const whet_format format = kHostFormats.at(at);
    ChainRunner runner(parse_chain("restore"));
    for (int index = 0; index < 2; ++index) {
      const Frame frame = filmed_for(format, kWidth, kHeight, index);
      EXPECT_EQ(pipeline.run(frame, format), HostPicture(format, runner.run(frame)).bytes()) << kNames.at(at);
    }
    EXPECT_EQ(gst_harness_query_latency(pipeline.get()), 0);
  }
}

TEST(GStreamer, RenegotiatesWhenTheChainOrTheInputGivesANewSize) {
  const Pipeline pipeline("um");
  EXPECT_EQ(pipeline.run(frame_at(0)), alone("um", frame_at(0)));
  g_object_set(pipeline.get()->element, "chain", "crop=width=48:height=32", nullptr);
  EXPECT_EQ(pipeline.run(frame_at(1)), alone("crop=width=48:height=32", frame_at(1)));
  g_object_set(pipeline.get()->element, "chain", "um,crop=x=16", nullptr);
  pipeline.offer("I420", 128);
  EXPECT_EQ(pipeline.run(frame_at(2, 128)), alone("um,crop=x=16", frame_at(2, 128)));
}

TEST(GStreamer, KeepsItsLastChainWhenGivenAWrongOne) {
  const Pipeline pipeline("um");
  g_object_set(pipeline.get()->element, "chain", "nonsense", nullptr);
  EXPECT_EQ(pipeline.run(frame_at(0)), alone("um", frame_at(0)));
}

TEST(GStreamer, DoesNotStartWithAWrongChain) {
  load_plugin();
  const std::unique_ptr<GstElement, decltype(&gst_object_unref)> element(gst_element_factory_make("whet", nullptr),
                                                                         gst_object_unref);
  g_object_set(element.get(), "preset", "absent", nullptr);
  EXPECT_EQ(gst_element_set_state(element.get(), GST_STATE_PAUSED), GST_STATE_CHANGE_FAILURE);
  gst_element_set_state(element.get(), GST_STATE_NULL);
}

TEST(GStreamer, ForgetsEarlierFramesOnASeek) {
  const Pipeline pipeline("restore");
  pipeline.run(frame_at(0));
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  for (GstEvent* event :
       {gst_event_new_flush_start(), gst_event_new_flush_stop(TRUE), gst_event_new_segment(&segment)}) {
    gst_harness_push_event(pipeline.get(), event);
  }
  EXPECT_EQ(pipeline.run(frame_at(1)), alone("restore", frame_at(1)));
}

TEST(GStreamer, StepsDownForALiveSourceThatIsTooQuick) {
  EXPECT_EQ(Pipeline("restore", "I420", true).run(frame_at(0)), alone("restore=effort=fast", frame_at(0)));
}

}  // namespace
}  // namespace whet::test
