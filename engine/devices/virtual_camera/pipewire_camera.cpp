#include "devices/virtual_camera/pipewire_camera.h"

#include <pipewire/pipewire.h>
#include <spa/param/video/format-utils.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>
#include <mutex>

#include "core/error.h"
#include "core/shared_library.h"
#include "core/steady_time.h"

namespace whet {
namespace {

constexpr const char* kNodeName = "whet-camera";
constexpr const char* kDescription = "Whet";

struct PipeWire : SharedLibrary {
  PipeWire() : SharedLibrary("libpipewire-0.3.so.0", "be a PipeWire camera") { pw_init(nullptr, nullptr); }

  WHET_LOADED(pw_init);
  WHET_LOADED(pw_thread_loop_new);
  WHET_LOADED(pw_thread_loop_destroy);
  WHET_LOADED(pw_thread_loop_get_loop);
  WHET_LOADED(pw_thread_loop_start);
  WHET_LOADED(pw_thread_loop_stop);
  WHET_LOADED(pw_thread_loop_lock);
  WHET_LOADED(pw_thread_loop_unlock);
  WHET_LOADED(pw_thread_loop_signal);
  WHET_LOADED(pw_thread_loop_timed_wait);
  WHET_LOADED(pw_context_new);
  WHET_LOADED(pw_context_destroy);
  WHET_LOADED(pw_context_connect);
  WHET_LOADED(pw_core_disconnect);
  WHET_LOADED(pw_proxy_destroy);
  WHET_LOADED(pw_properties_new);
  WHET_LOADED(pw_stream_new);
  WHET_LOADED(pw_stream_destroy);
  WHET_LOADED(pw_stream_add_listener);
  WHET_LOADED(pw_stream_connect);
  WHET_LOADED(pw_stream_get_state);
  WHET_LOADED(pw_stream_update_params);
  WHET_LOADED(pw_stream_dequeue_buffer);
  WHET_LOADED(pw_stream_queue_buffer);
  WHET_LOADED(pw_stream_is_driving);
  WHET_LOADED(pw_stream_trigger_process);
};

const PipeWire& pipewire() {
  static const PipeWire loaded;
  return loaded;
}

struct Destroy {
  void operator()(pw_thread_loop* loop) const { pipewire().pw_thread_loop_destroy(loop); }
  void operator()(pw_context* context) const { pipewire().pw_context_destroy(context); }
  void operator()(pw_core* core) const { pipewire().pw_core_disconnect(core); }
  void operator()(pw_registry* registry) const { pipewire().pw_proxy_destroy(reinterpret_cast<pw_proxy*>(registry)); }
  void operator()(pw_stream* stream) const { pipewire().pw_stream_destroy(stream); }
};

template <typename T>
using Owned = std::unique_ptr<T, Destroy>;

// PipeWire's callbacks run on this thread, with its lock held.
class ThreadLoop {
 public:
  ThreadLoop() : loop_(pipewire().pw_thread_loop_new("whet-camera", nullptr)) {
    if (!loop_) throw Error("cannot start PipeWire's library; install the package pipewire");
  }

  pw_thread_loop* get() const { return loop_.get(); }
  void lock() const { pipewire().pw_thread_loop_lock(get()); }
  void unlock() const { pipewire().pw_thread_loop_unlock(get()); }
  void notify() const { pipewire().pw_thread_loop_signal(get(), false); }

  void wait_until(const std::function<bool()>& done) const {
    constexpr int kPatienceSeconds = 5;
    while (!done()) {
      if (pipewire().pw_thread_loop_timed_wait(get(), kPatienceSeconds) != 0)
        throw Error("PipeWire does not answer; restart it");
    }
  }

 private:
  Owned<pw_thread_loop> loop_;
};

class ParameterBuilder {
 public:
  ParameterBuilder() { spa_pod_builder_init(&builder_, space_.data(), sizeof space_); }
  ParameterBuilder(const ParameterBuilder&) = delete;
  ParameterBuilder& operator=(const ParameterBuilder&) = delete;
  ~ParameterBuilder() = default;

  const spa_pod* format(const OutletMode& mode) {
    spa_video_info_raw info{};
    info.format = SPA_VIDEO_FORMAT_YUY2;
    info.size = {static_cast<std::uint32_t>(mode.width), static_cast<std::uint32_t>(mode.height)};
    info.framerate = {static_cast<std::uint32_t>(mode.rate.numerator),
                      static_cast<std::uint32_t>(mode.rate.denominator)};
    return spa_format_video_raw_build(&builder_, SPA_PARAM_EnumFormat, &info);
  }

  const spa_pod* buffers(const OutletMode& mode) {
    return static_cast<const spa_pod*>(
        spa_pod_builder_add_object(&builder_, SPA_TYPE_OBJECT_ParamBuffers, SPA_PARAM_Buffers,         //
                                   SPA_PARAM_BUFFERS_buffers, SPA_POD_CHOICE_RANGE_Int(8, 2, 32),      //
                                   SPA_PARAM_BUFFERS_blocks, SPA_POD_Int(1),                           //
                                   SPA_PARAM_BUFFERS_size, SPA_POD_Int(2 * mode.width * mode.height),  //
                                   SPA_PARAM_BUFFERS_stride, SPA_POD_Int(2 * mode.width)));
  }

  const spa_pod* header() {
    return static_cast<const spa_pod*>(
        spa_pod_builder_add_object(&builder_, SPA_TYPE_OBJECT_ParamMeta, SPA_PARAM_Meta,  //
                                   SPA_PARAM_META_type, SPA_POD_Id(SPA_META_Header),      //
                                   SPA_PARAM_META_size, SPA_POD_Int(static_cast<int>(sizeof(spa_meta_header)))));
  }

 private:
  std::array<std::uint64_t, 128> space_{};
  spa_pod_builder builder_{};
};

class PipeWireCamera final : public Outlet {
 public:
  PipeWireCamera() : context_(pipewire().pw_context_new(pipewire().pw_thread_loop_get_loop(loop_.get()), nullptr, 0)) {
    if (context_) core_.reset(pipewire().pw_context_connect(context_.get(), nullptr, 0));
    if (!core_) throw Error("PipeWire is not running; start the user services pipewire and wireplumber");
  }

  // The rest is destroyed once the thread can no longer call back.
  ~PipeWireCamera() override { pipewire().pw_thread_loop_stop(loop_.get()); }

  void claim() {
    static constexpr pw_core_events kCoreEvents{
        .version = PW_VERSION_CORE_EVENTS,
        .done = [](void* self, std::uint32_t, int) { static_cast<PipeWireCamera*>(self)->note_listed(); }};
    static constexpr pw_registry_events kRegistryEvents{
        .version = PW_VERSION_REGISTRY_EVENTS,
        .global = [](void* self, std::uint32_t, std::uint32_t, const char*, std::uint32_t, const spa_dict* properties) {
          static_cast<PipeWireCamera*>(self)->note_object(properties);
        }};
    if (pipewire().pw_thread_loop_start(loop_.get()) < 0) throw Error("cannot start PipeWire's thread");
    const std::scoped_lock lock(loop_);
    pw_core_add_listener(core_.get(), &core_hook_, &kCoreEvents, this);
    registry_.reset(pw_core_get_registry(core_.get(), PW_VERSION_REGISTRY, 0));
    if (!registry_) throw std::bad_alloc();
    pw_registry_add_listener(registry_.get(), &registry_hook_, &kRegistryEvents, this);
    pw_core_sync(core_.get(), PW_ID_CORE, 0);
    loop_.wait_until([this] { return listed_; });
    if (name_is_taken_)
      throw Error("the PipeWire camera {} is busy, since another Whet feeds it; close that one", kNodeName);
  }

  std::string name() const override { return kDescription; }

  OutletMode start(const OutletMode& wanted) override {
    static constexpr pw_stream_events kEvents{
        .version = PW_VERSION_STREAM_EVENTS,
        .state_changed = [](void* self, pw_stream_state, pw_stream_state,
                            const char*) { static_cast<PipeWireCamera*>(self)->loop_.notify(); },
        .param_changed =
            [](void* self, std::uint32_t id, const spa_pod* value) {
              if (id == SPA_PARAM_Format && value != nullptr) static_cast<PipeWireCamera*>(self)->ask_for_buffers();
            }};
    const PipeWire& api = pipewire();
    const std::scoped_lock lock(loop_);
    mode_ = wanted;
    // The portal through which browsers ask shows only nodes of this class and role.
    stream_.reset(api.pw_stream_new(
        core_.get(), kDescription,
        api.pw_properties_new(PW_KEY_MEDIA_CLASS, "Video/Source", PW_KEY_MEDIA_ROLE, "Camera", PW_KEY_NODE_NAME,
                              kNodeName, PW_KEY_NODE_DESCRIPTION, kDescription, nullptr)));
    if (!stream_) throw std::bad_alloc();
    api.pw_stream_add_listener(stream_.get(), &stream_hook_, &kEvents, this);
    ParameterBuilder builder;
    const spa_pod* format = builder.format(mode_);
    constexpr auto kFlags = static_cast<pw_stream_flags>(PW_STREAM_FLAG_DRIVER | PW_STREAM_FLAG_MAP_BUFFERS);
    if (api.pw_stream_connect(stream_.get(), PW_DIRECTION_OUTPUT, PW_ID_ANY, kFlags, &format, 1) >= 0) {
      loop_.wait_until([this] { return state() != PW_STREAM_STATE_CONNECTING; });
    }
    if (state() < PW_STREAM_STATE_PAUSED) throw Error("PipeWire refused the camera; restart it");
    return mode_;
  }

  void send(std::span<const std::uint8_t> picture) override {
    const PipeWire& api = pipewire();
    const std::scoped_lock lock(loop_);
    if (state() == PW_STREAM_STATE_UNCONNECTED)
      throw Error("PipeWire has stopped; start it again, and then the camera");
    if (state() != PW_STREAM_STATE_STREAMING) return;
    // There is none while a slow reader holds them all.
    if (pw_buffer* buffer = api.pw_stream_dequeue_buffer(stream_.get())) {
      fill(*buffer->buffer, picture);
      api.pw_stream_queue_buffer(stream_.get(), buffer);
    }
    if (api.pw_stream_is_driving(stream_.get())) api.pw_stream_trigger_process(stream_.get());
  }

 private:
  pw_stream_state state() const { return pipewire().pw_stream_get_state(stream_.get(), nullptr); }

  void note_listed() {
    listed_ = true;
    loop_.notify();
  }

  void note_object(const spa_dict* properties) {
    const char* name = properties != nullptr ? spa_dict_lookup(properties, PW_KEY_NODE_NAME) : nullptr;
    if (name != nullptr && std::string_view(name) == kNodeName) name_is_taken_ = true;
  }

  void ask_for_buffers() {
    ParameterBuilder builder;
    std::array parameters{builder.buffers(mode_), builder.header()};
    pipewire().pw_stream_update_params(stream_.get(), parameters.data(), parameters.size());
  }

  void fill(const spa_buffer& buffer, std::span<const std::uint8_t> picture) {
    const spa_data& block = buffer.datas[0];
    const bool fits = block.data != nullptr && block.maxsize >= picture.size();
    if (fits) std::memcpy(block.data, picture.data(), picture.size());
    *block.chunk = {.size = fits ? static_cast<std::uint32_t>(picture.size()) : 0, .stride = 2 * mode_.width};
    if (void* header = spa_buffer_find_meta_data(&buffer, SPA_META_Header, sizeof(spa_meta_header))) {
      *static_cast<spa_meta_header*>(header) = {.pts = static_cast<std::int64_t>(steady_seconds() * 1e9),
                                                .seq = sent_++};
    }
  }

  // What the callbacks use comes first, so that it outlives the objects that make them.
  OutletMode mode_;
  bool listed_ = false;
  bool name_is_taken_ = false;
  std::uint64_t sent_ = 0;
  spa_hook core_hook_{};
  spa_hook registry_hook_{};
  spa_hook stream_hook_{};
  ThreadLoop loop_;
  Owned<pw_context> context_;
  Owned<pw_core> core_;
  Owned<pw_registry> registry_;
  Owned<pw_stream> stream_;
};

}  // namespace

std::unique_ptr<Outlet> open_pipewire_camera() {
  auto camera = std::make_unique<PipeWireCamera>();
  camera->claim();
  return camera;
}

}  // namespace whet
