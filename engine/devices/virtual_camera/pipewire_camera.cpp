#include "devices/virtual_camera/pipewire_camera.h"

#include <spa/param/video/format-utils.h>

#include <array>
#include <cmath>
#include <cstring>
#include <mutex>

#include "core/error.h"
#include "core/steady_time.h"
#include "devices/pipewire/formats.h"

namespace whet {
namespace {

using pipewire::api;
using pipewire::kOwnNode;

constexpr const char* kDescription = "Whet";

class PipeWireCamera final : public Outlet {
 public:
  PipeWireCamera() {
    const std::scoped_lock lock(connection_);
    connection_.wait_for_answers();
    if (connection_.source(kOwnNode) != nullptr) {
      throw Error("the PipeWire camera {} is busy, since another Whet feeds it; close that one", kOwnNode);
    }
  }

  ~PipeWireCamera() override { connection_.stop(); }

  std::string name() const override { return kDescription; }

  OutletMode start(const OutletMode& wanted) override {
    static constexpr pw_stream_events kEvents{
        .version = PW_VERSION_STREAM_EVENTS,
        .state_changed = [](void* self, pw_stream_state, pw_stream_state,
                            const char*) { static_cast<PipeWireCamera*>(self)->connection_.notify(); },
        .param_changed =
            [](void* self, std::uint32_t id, const spa_pod* value) {
              if (id == SPA_PARAM_Format && value != nullptr) static_cast<PipeWireCamera*>(self)->ask_for_buffers();
            }};
    const std::scoped_lock lock(connection_);
    mode_ = wanted;
    // Firefox cuts 29.97 down to 29, and then demands that.
    mode_.rate = {static_cast<int>(std::lround(wanted.rate.value()))};
    // The portal through which browsers ask shows only nodes of this class and role.
    stream_.reset(api().pw_stream_new(
        connection_.core(), kDescription,
        api().pw_properties_new(PW_KEY_MEDIA_CLASS, "Video/Source", PW_KEY_MEDIA_ROLE, "Camera", PW_KEY_NODE_NAME,
                                kOwnNode, PW_KEY_NODE_DESCRIPTION, kDescription, nullptr)));
    if (!stream_) throw std::bad_alloc();
    api().pw_stream_add_listener(stream_.get(), &stream_hook_, &kEvents, this);
    pipewire::PodBuilder builder;
    // Where no colour is stated, OBS and GStreamer assume BT.709.
    const spa_pod* format = pipewire::format_of({"yuyv422", mode_.width, mode_.height, mode_.rate}, true, builder);
    constexpr auto kFlags = static_cast<pw_stream_flags>(PW_STREAM_FLAG_DRIVER | PW_STREAM_FLAG_MAP_BUFFERS);
    if (api().pw_stream_connect(stream_.get(), PW_DIRECTION_OUTPUT, PW_ID_ANY, kFlags, &format, 1) >= 0) {
      connection_.wait_until([this] { return state() != PW_STREAM_STATE_CONNECTING; });
    }
    if (state() < PW_STREAM_STATE_PAUSED) throw Error("PipeWire refused the camera; restart it");
    return mode_;
  }

  void send(std::span<const std::uint8_t> picture) override {
    const std::scoped_lock lock(connection_);
    if (state() == PW_STREAM_STATE_UNCONNECTED)
      throw Error("PipeWire has stopped; start it again, and then the camera");
    if (state() != PW_STREAM_STATE_STREAMING) return;
    // There is none while a slow reader holds them all.
    if (pw_buffer* buffer = api().pw_stream_dequeue_buffer(stream_.get())) {
      fill(*buffer->buffer, picture);
      api().pw_stream_queue_buffer(stream_.get(), buffer);
    }
    if (api().pw_stream_is_driving(stream_.get())) api().pw_stream_trigger_process(stream_.get());
  }

 private:
  pw_stream_state state() const { return api().pw_stream_get_state(stream_.get(), nullptr); }

  void ask_for_buffers() {
    pipewire::PodBuilder builder;
    const void* buffers =
        spa_pod_builder_add_object(builder.get(), SPA_TYPE_OBJECT_ParamBuffers, SPA_PARAM_Buffers,       //
                                   SPA_PARAM_BUFFERS_buffers, SPA_POD_CHOICE_RANGE_Int(8, 2, 32),        //
                                   SPA_PARAM_BUFFERS_blocks, SPA_POD_Int(1),                             //
                                   SPA_PARAM_BUFFERS_size, SPA_POD_Int(2 * mode_.width * mode_.height),  //
                                   SPA_PARAM_BUFFERS_stride, SPA_POD_Int(2 * mode_.width));
    const void* header =
        spa_pod_builder_add_object(builder.get(), SPA_TYPE_OBJECT_ParamMeta, SPA_PARAM_Meta,  //
                                   SPA_PARAM_META_type, SPA_POD_Id(SPA_META_Header),          //
                                   SPA_PARAM_META_size, SPA_POD_Int(static_cast<int>(sizeof(spa_meta_header))));
    std::array parameters{static_cast<const spa_pod*>(buffers), static_cast<const spa_pod*>(header)};
    api().pw_stream_update_params(stream_.get(), parameters.data(), parameters.size());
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
  std::uint64_t sent_ = 0;
  spa_hook stream_hook_{};
  pipewire::Connection connection_;
  pipewire::Owned<pw_stream> stream_;
};

}  // namespace

std::unique_ptr<Outlet> open_pipewire_camera() { return std::make_unique<PipeWireCamera>(); }

}  // namespace whet
