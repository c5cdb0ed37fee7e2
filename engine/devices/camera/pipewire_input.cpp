#include "devices/camera/pipewire_input.h"

#include <spa/param/buffers.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>

#include "core/steady_time.h"
#include "core/text.h"
#include "devices/pipewire/formats.h"
#include "media/input/address.h"

namespace whet {
namespace {

using namespace std::chrono_literals;
using pipewire::api;
using pipewire::Connection;
using Cause = CameraError::Cause;

CameraError failure_of(const std::string& device, Cause cause, std::string_view what) {
  return {cause, fmt::format("{}: {}", printable(device), what), Remedy::kOtherCamera};
}

// Makes a CameraError of what PipeWire's own functions throw.
auto on_behalf_of(const std::string& device, const auto& work) {
  try {
    return work();
  } catch (const CameraError&) {
    throw;
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    throw failure_of(device, Cause::kOther, error.what());
  }
}

pipewire::VideoSource source_of(const std::string& device, Connection& connection) {
  connection.wait_for_answers();
  const pipewire::VideoSource* source = connection.source(std::string_view(device).substr(kPipeWireInput.size()));
  if (source == nullptr) throw failure_of(device, Cause::kUnplugged, "PipeWire has no such camera; check the name");
  return *source;
}

class PipeWireFeed final : public Feed {
 public:
  PipeWireFeed(std::string device, CameraMode mode) : device_(std::move(device)), mode_(std::move(mode)) {}
  ~PipeWireFeed() override { connection_.stop(); }

  void start(const SourceOptions& options) {
    connect();
    const auto deadline = std::chrono::steady_clock::now() + options.timeout;
    while (!await_picture(50ms)) {
      if (options.stop.stop_requested()) throw Cancelled();
      if (std::chrono::steady_clock::now() > deadline) {
        throw failure_of(device_, Cause::kOther, "the camera sends no pictures; check that wireplumber is running");
      }
    }
    const std::scoped_lock lock(mutex_);
    format_ = agreed_;
    format_.stride = newest_.stride;
  }

  std::string name() const override { return source_.description; }
  const BufferFormat& format() const override { return format_; }
  std::int64_t last_offered() const override { return offered_.place; }

  bool take(std::chrono::milliseconds patience, BufferDecoder& decoder) override {
    if (!await_picture(patience)) return false;
    {
      const std::scoped_lock lock(mutex_);
      std::swap(offered_, newest_);
      is_waiting_ = false;
    }
    decoder.offer(offered_.bytes, offered_.microseconds);
    return true;
  }

 private:
  struct Picture {
    std::vector<std::uint8_t> bytes;
    std::uint32_t stride = 0;
    std::int64_t microseconds = 0;
    std::int64_t place = 0;
  };

  void connect() {
    static constexpr pw_stream_events kEvents{
        .version = PW_VERSION_STREAM_EVENTS,
        .param_changed =
            [](void* self, std::uint32_t id, const spa_pod* value) {
              if (id == SPA_PARAM_Format && value != nullptr) static_cast<PipeWireFeed*>(self)->agree_on(*value);
            },
        .process = [](void* self) { static_cast<PipeWireFeed*>(self)->receive(); }};
    const std::scoped_lock lock(connection_);
    source_ = source_of(device_, connection_);
    stream_.reset(api().pw_stream_new(
        connection_.core(), "Whet",
        api().pw_properties_new(PW_KEY_MEDIA_TYPE, "Video", PW_KEY_MEDIA_CATEGORY, "Capture", PW_KEY_MEDIA_ROLE,
                                "Camera", "target.object", source_.name.c_str(), nullptr)));
    if (!stream_) throw std::bad_alloc();
    api().pw_stream_add_listener(stream_.get(), &stream_hook_, &kEvents, this);
    pipewire::PodBuilder builder;
    const spa_pod* format = pipewire::format_of(mode_, false, builder);
    // Were it to reconnect, another camera could take this one's place.
    constexpr auto kFlags = static_cast<pw_stream_flags>(PW_STREAM_FLAG_AUTOCONNECT | PW_STREAM_FLAG_MAP_BUFFERS |
                                                         PW_STREAM_FLAG_DONT_RECONNECT);
    if (api().pw_stream_connect(stream_.get(), PW_DIRECTION_INPUT, source_.id, kFlags, &format, 1) < 0) {
      throw Error("PipeWire refused to open it; restart PipeWire");
    }
  }

  void agree_on(const spa_pod& format) {
    pipewire::PodBuilder builder;
    const auto* in_memory = static_cast<const spa_pod*>(spa_pod_builder_add_object(
        builder.get(), SPA_TYPE_OBJECT_ParamBuffers, SPA_PARAM_Buffers, SPA_PARAM_BUFFERS_dataType,
        SPA_POD_CHOICE_FLAGS_Int(1 << SPA_DATA_MemPtr | 1 << SPA_DATA_MemFd)));
    api().pw_stream_update_params(stream_.get(), &in_memory, 1);
    const std::scoped_lock lock(mutex_);
    agreed_ = pipewire::buffers_of(mode_, format);
  }

  // A picture that is damaged, or that there is no memory for, counts as lost.
  void receive() noexcept {
    while (pw_buffer* buffer = api().pw_stream_dequeue_buffer(stream_.get())) {
      ++received_;
      try {
        keep({buffer->buffer->datas, buffer->buffer->n_datas});
      } catch (const std::bad_alloc&) {
        arriving_ = {};
      }
      api().pw_stream_queue_buffer(stream_.get(), buffer);
    }
  }

  void keep(std::span<const spa_data> planes) {
    arriving_.bytes.clear();
    for (const spa_data& plane : planes) {
      if (plane.data == nullptr || (plane.chunk->flags & SPA_CHUNK_FLAG_CORRUPTED) != 0) return;
      const std::uint32_t offset = std::min(plane.chunk->offset, plane.maxsize);
      const auto* first = static_cast<const std::uint8_t*>(plane.data) + offset;
      arriving_.bytes.insert(arriving_.bytes.end(), first, first + std::min(plane.chunk->size, plane.maxsize - offset));
    }
    if (arriving_.bytes.empty()) return;
    arriving_.stride = std::max(planes.front().chunk->stride, 0);
    arriving_.microseconds = static_cast<std::int64_t>(steady_seconds() * 1e6);
    arriving_.place = received_;
    const std::scoped_lock lock(mutex_);
    std::swap(newest_, arriving_);
    is_waiting_ = true;
    arrived_.notify_one();
  }

  bool await_picture(std::chrono::milliseconds patience) {
    if (std::unique_lock lock(mutex_); arrived_.wait_for(lock, patience, [this] { return is_waiting_; })) return true;
    const std::scoped_lock lock(connection_);
    const char* cause = nullptr;
    const pw_stream_state state = api().pw_stream_get_state(stream_.get(), &cause);
    if (connection_.source(source_.name) == nullptr || state == PW_STREAM_STATE_UNCONNECTED) {
      throw failure_of(device_, Cause::kUnplugged, "the camera has gone; plug it in, or start it again");
    }
    if (state == PW_STREAM_STATE_ERROR) {
      throw failure_of(device_, Cause::kBusy,
                       fmt::format("PipeWire cannot start it ({}); close any program that has it in another mode",
                                   cause != nullptr ? cause : "no cause given"));
    }
    return false;
  }

  std::string device_;
  CameraMode mode_;
  pipewire::VideoSource source_;
  BufferFormat format_;
  Picture offered_;

  // PipeWire's thread has these to itself.
  Picture arriving_;
  std::int64_t received_ = 0;

  std::mutex mutex_;
  std::condition_variable arrived_;
  BufferFormat agreed_;
  Picture newest_;
  bool is_waiting_ = false;

  spa_hook stream_hook_{};
  Connection connection_;
  pipewire::Owned<pw_stream> stream_;
};

}  // namespace

std::vector<Camera> pipewire_cameras() {
  std::vector<Camera> cameras;
  if (!pipewire::may_be_running()) return cameras;
  try {
    Connection connection;
    const std::scoped_lock lock(connection);
    connection.wait_for_answers();
    for (const pipewire::VideoSource& source : connection.sources()) {
      if (!source.is_camera || source.is_v4l2 || source.name == pipewire::kOwnNode) continue;
      const std::string device = std::string(kPipeWireInput) + source.name;
      cameras.push_back({.device = device, .identity = device, .name = source.description});
    }
  } catch (const Error&) {
    return {};
  }
  return cameras;
}

std::vector<CameraMode> pipewire_modes(const std::string& device, const CameraRequest& wanted) {
  struct Listing {
    const CameraRequest& wanted;
    std::vector<CameraMode> modes;
    spa_hook hook{};
  } listing{.wanted = wanted};
  static constexpr pw_node_events kEvents{
      .version = PW_VERSION_NODE_EVENTS,
      .param = [](void* data, int, std::uint32_t, std::uint32_t, std::uint32_t, const spa_pod* offer) {
        auto& own = *static_cast<Listing*>(data);
        if (offer != nullptr) std::ranges::move(pipewire::modes_in(*offer, own.wanted), std::back_inserter(own.modes));
      }};
  return on_behalf_of(device, [&] {
    Connection connection;
    const std::scoped_lock lock(connection);
    const std::uint32_t id = source_of(device, connection).id;
    const pipewire::Owned<pw_node> node(
        static_cast<pw_node*>(pw_registry_bind(connection.registry(), id, PW_TYPE_INTERFACE_Node, PW_VERSION_NODE, 0)));
    if (!node) throw std::bad_alloc();
    pw_node_add_listener(node.get(), &listing.hook, &kEvents, &listing);
    pw_node_enum_params(node.get(), 0, SPA_PARAM_EnumFormat, 0, UINT32_MAX, nullptr);
    connection.wait_for_answers();
    return listing.modes;
  });
}

std::unique_ptr<Feed> open_pipewire_feed(const std::string& device, const CameraMode& mode,
                                         const SourceOptions& options) {
  return on_behalf_of(device, [&] {
    auto feed = std::make_unique<PipeWireFeed>(device, mode);
    feed->start(options);
    return feed;
  });
}

}  // namespace whet
