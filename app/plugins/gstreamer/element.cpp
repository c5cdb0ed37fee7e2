// The element `whet`. Properties may be set on any thread, and take effect between two buffers.
#include <gst/video/gstvideofilter.h>

#include <exception>
#include <memory>
#include <mutex>
#include <string>

#include "plugins/effect.h"
#include "plugins/gstreamer/pictures.h"

namespace whet::plugins::gstreamer {
namespace {

enum Property : std::uint8_t { kStrength = 1, kPreset, kChain };

struct State {
  std::mutex controls_mutex;  // apart, so that setting a property never waits for a frame
  Controls controls;
  std::mutex effect_mutex;
  Effect effect;
  bool streaming = false;
};

struct Element {
  GstVideoFilter filter;
  State* state;  // null if there was no memory for it
};

using Caps = std::unique_ptr<GstCaps, decltype([](GstCaps* caps) { gst_caps_unref(caps); })>;
using Query = std::unique_ptr<GstQuery, decltype([](GstQuery* query) { gst_query_unref(query); })>;

GstBaseTransformClass* parent_class = nullptr;

// Gives the cause if `work` fails. No exception may cross GStreamer's C.
std::optional<std::string> with_state(void* element, const auto& work) noexcept {
  try {
    State* state = static_cast<Element*>(element)->state;
    if (state == nullptr) throw Failure("out of memory");
    work(*state);
    return std::nullopt;
  } catch (const std::exception& error) {
    return error.what();
  }
}

std::optional<std::string> with_effect(void* element, const auto& work) noexcept {
  return with_state(element, [&](State& state) {
    const std::scoped_lock lock(state.effect_mutex);
    work(state);
  });
}

Controls controls_of(State& state) {
  const std::scoped_lock lock(state.controls_mutex);
  return state.controls;
}

bool stops_on(void* element, const std::optional<std::string>& cause) {
  if (cause) GST_ELEMENT_ERROR(element, LIBRARY, SETTINGS, ("whet: %s", cause->c_str()), (nullptr));
  return cause.has_value();
}

// A new chain may give a new size, so downstream is asked again.
void follow_controls(GstBaseTransform* element) {
  bool changed = false;
  const auto cause = with_effect(element, [&](State& state) { changed = state.effect.follow(controls_of(state)); });
  if (cause)
    GST_ELEMENT_WARNING(element, LIBRARY, SETTINGS, ("whet keeps its last chain: %s", cause->c_str()), (nullptr));
  if (changed) gst_base_transform_reconfigure_src(element);
}

void set_property(GObject* element, guint id, const GValue* value, GParamSpec* /*spec*/) {
  with_state(element, [&](State& state) {
    const std::scoped_lock lock(state.controls_mutex);
    if (id == kStrength) {
      state.controls.strength = g_value_get_double(value);
    } else {
      const char* text = g_value_get_string(value);
      (id == kPreset ? state.controls.preset : state.controls.chain) = text != nullptr ? text : "";
    }
  });
}

void get_property(GObject* element, guint id, GValue* value, GParamSpec* /*spec*/) {
  with_state(element, [&](State& state) {
    const Controls controls = controls_of(state);
    id == kStrength ? g_value_set_double(value, controls.strength)
                    : g_value_set_string(value, (id == kPreset ? controls.preset : controls.chain).c_str());
  });
}

gboolean start(GstBaseTransform* element) {
  const auto cause = with_effect(element, [](State& state) {
    state.effect = Effect();
    state.effect.follow(controls_of(state));
    state.streaming = true;
  });
  return stops_on(element, cause) ? FALSE : TRUE;
}

gboolean stop(GstBaseTransform* element) {
  with_effect(element, [](State& state) {
    state.streaming = false;
    state.effect = Effect();
  });
  return TRUE;
}

bool keeps_every_size(Effect& effect) {
  // No chain that crops or scales leaves all of these as they are.
  for (const int side : {16, 8192}) {
    try {
      const whet_picture result =
          effect.result_of({.format = WHET_FORMAT_I420, .width = side, .height = side, .pixel_aspect = {2, 1}});
      if (result.width != side || result.height != side) return false;
    } catch (const Failure&) {
      return false;
    }
  }
  return true;
}

// Only a known input gives a known size. A picture that the chain refuses fails later, with the cause.
void resize(Effect& effect, GstPadDirection direction, GstStructure* structure) {
  const Caps alone(gst_caps_new_full(gst_structure_copy(structure), nullptr));
  GstVideoInfo info;
  if (direction == GST_PAD_SINK && gst_caps_is_fixed(alone.get()) && gst_video_info_from_caps(&info, alone.get())) {
    try {
      const whet_picture result = effect.result_of(picture_of(info));
      gst_structure_set(structure, "width", G_TYPE_INT, result.width, "height", G_TYPE_INT, result.height,
                        "pixel-aspect-ratio", GST_TYPE_FRACTION, result.pixel_aspect[0], result.pixel_aspect[1],
                        nullptr);
    } catch (const Failure&) {
      return;
    }
  } else {
    gst_structure_set(structure, "width", GST_TYPE_INT_RANGE, 1, G_MAXINT, "height", GST_TYPE_INT_RANGE, 1, G_MAXINT,
                      nullptr);
    gst_structure_remove_field(structure, "pixel-aspect-ratio");
  }
}

GstCaps* transform_caps(GstBaseTransform* element, GstPadDirection direction, GstCaps* caps, GstCaps* filter) {
  Caps others(gst_caps_copy(caps));
  with_effect(element, [&](State& state) {
    // Pads are linked before the element starts, and that reports a wrong chain.
    if (!state.streaming) state.effect.follow(controls_of(state));
    if (keeps_every_size(state.effect)) return;
    for (guint index = 0; index < gst_caps_get_size(others.get()); ++index) {
      resize(state.effect, direction, gst_caps_get_structure(others.get(), index));
    }
  });
  return filter != nullptr ? gst_caps_intersect_full(filter, others.get(), GST_CAPS_INTERSECT_FIRST) : others.release();
}

// A live source will not wait, so there the network is chosen to keep up.
gboolean set_info(GstVideoFilter* element, GstCaps* /*in_caps*/, GstVideoInfo* in, GstCaps* /*out_caps*/,
                  GstVideoInfo* /*out*/) {
  const Query query(gst_query_new_latency());
  gboolean live = FALSE;
  if (gst_pad_peer_query(GST_BASE_TRANSFORM_SINK_PAD(element), query.get())) {
    gst_query_parse_latency(query.get(), &live, nullptr, nullptr);
  }
  const double interval = in->fps_n > 0 ? static_cast<double>(in->fps_d) / in->fps_n : 1.0 / 30;
  with_effect(element, [&](State& state) { state.effect.set_time_limit(live ? interval : 0); });
  return TRUE;
}

gboolean sink_event(GstBaseTransform* element, GstEvent* event) {
  if (GST_EVENT_TYPE(event) == GST_EVENT_CAPS) follow_controls(element);
  if (GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_STOP || GST_EVENT_TYPE(event) == GST_EVENT_STREAM_START) {
    with_effect(element, [](State& state) { state.effect.flush(); });
  }
  return parent_class->sink_event(element, event);
}

GstFlowReturn submit_input_buffer(GstBaseTransform* element, gboolean discontinuous, GstBuffer* buffer) {
  const GstClockTime time = gst_segment_to_stream_time(&element->segment, GST_FORMAT_TIME, GST_BUFFER_PTS(buffer));
  if (GST_CLOCK_TIME_IS_VALID(time)) gst_object_sync_values(GST_OBJECT(element), time);
  follow_controls(element);
  return parent_class->submit_input_buffer(element, discontinuous, buffer);
}

GstFlowReturn transform_frame(GstVideoFilter* element, GstVideoFrame* in, GstVideoFrame* out) {
  const auto cause =
      with_effect(element, [&](State& state) { state.effect.process(picture_of(*in), picture_of(*out)); });
  return stops_on(element, cause) ? GST_FLOW_ERROR : GST_FLOW_OK;
}

void initialise(GTypeInstance* instance, gpointer /*type*/) {
  auto* element = reinterpret_cast<Element*>(instance);
  try {
    element->state = new State;
  } catch (const std::exception&) {
    element->state = nullptr;
  }
}

void finalise(GObject* element) {
  const std::unique_ptr<State> owned(reinterpret_cast<Element*>(element)->state);
  G_OBJECT_CLASS(parent_class)->finalize(element);
}

void add_properties(GObjectClass* type) {
  constexpr int kFlags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING;
  const auto flags = [](int more) { return static_cast<GParamFlags>(kFlags | more); };
  type->set_property = set_property;
  type->get_property = get_property;
  g_object_class_install_property(
      type, kStrength,
      g_param_spec_double("strength", "Strength", "0 changes nothing, 1 is normal, 2 is double", 0, 2, 1,
                          flags(GST_PARAM_CONTROLLABLE)));
  g_object_class_install_property(
      type, kPreset,
      g_param_spec_string("preset", "Preset", "A built-in preset, one of yours, or a file", "auto", flags(0)));
  g_object_class_install_property(
      type, kChain, g_param_spec_string("chain", "Chain", "Filters to use in place of the preset", "", flags(0)));
}

void initialise_class(gpointer type, gpointer /*data*/) {
  parent_class = GST_BASE_TRANSFORM_CLASS(g_type_class_peek_parent(type));
  G_OBJECT_CLASS(type)->finalize = finalise;
  add_properties(G_OBJECT_CLASS(type));

  GstElementClass* element = GST_ELEMENT_CLASS(type);
  gst_element_class_set_static_metadata(element, "Whet", "Filter/Effect/Video",
                                        "Deblurs, denoises, relights and enlarges", "The Whet maintainers");
  const Caps caps(supported_caps());
  gst_element_class_add_pad_template(element, gst_pad_template_new("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps.get()));
  gst_element_class_add_pad_template(element, gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps.get()));

  GstBaseTransformClass* transform = GST_BASE_TRANSFORM_CLASS(type);
  transform->start = start;
  transform->stop = stop;
  transform->transform_caps = transform_caps;
  transform->sink_event = sink_event;
  transform->submit_input_buffer = submit_input_buffer;
  GST_VIDEO_FILTER_CLASS(type)->set_info = set_info;
  GST_VIDEO_FILTER_CLASS(type)->transform_frame = transform_frame;
}

gboolean register_element(GstPlugin* plugin) {
  static const GType type = g_type_register_static_simple(GST_TYPE_VIDEO_FILTER, "GstWhet", sizeof(GstVideoFilterClass),
                                                          initialise_class, sizeof(Element), initialise, GTypeFlags{});
  return gst_element_register(plugin, "whet", GST_RANK_NONE, type);
}

}  // namespace
}  // namespace whet::plugins::gstreamer

GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, whet, "Real-time video sharpening",
                  whet::plugins::gstreamer::register_element, WHET_VERSION, "GPL", "Whet", "Whet")
