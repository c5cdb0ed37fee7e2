// A connection to PipeWire, whose library is loaded on first use.
#pragma once

#include <pipewire/pipewire.h>
#include <spa/pod/builder.h>

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/shared_library.h"

namespace whet::pipewire {

// Whet's own camera.
inline constexpr const char* kOwnNode = "whet-camera";

struct Api : SharedLibrary {
  Api() : SharedLibrary("libpipewire-0.3.so.0", "use PipeWire") { pw_init(nullptr, nullptr); }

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

const Api& api();

struct Destroy {
  void operator()(pw_thread_loop* loop) const { api().pw_thread_loop_destroy(loop); }
  void operator()(pw_context* context) const { api().pw_context_destroy(context); }
  void operator()(pw_core* core) const { api().pw_core_disconnect(core); }
  void operator()(pw_registry* registry) const { api().pw_proxy_destroy(reinterpret_cast<pw_proxy*>(registry)); }
  void operator()(pw_node* node) const { api().pw_proxy_destroy(reinterpret_cast<pw_proxy*>(node)); }
  void operator()(pw_stream* stream) const { api().pw_stream_destroy(stream); }
};

template <typename T>
using Owned = std::unique_ptr<T, Destroy>;

// Room for a few parameters.
class PodBuilder {
 public:
  PodBuilder() { spa_pod_builder_init(&builder_, space_.data(), sizeof space_); }
  PodBuilder(const PodBuilder&) = delete;
  PodBuilder& operator=(const PodBuilder&) = delete;
  ~PodBuilder() = default;

  spa_pod_builder* get() { return &builder_; }

 private:
  std::array<std::uint64_t, 128> space_{};
  spa_pod_builder builder_{};
};

struct VideoSource {
  std::uint32_t id = 0;
  std::string name;
  std::string description;
  bool is_camera = false;  // and not, say, a screen
  bool is_v4l2 = false;
};

// Without loading the library, which is slow and may print.
bool may_be_running();

// Callbacks run on its thread, with its lock held. Hold that lock for every other member too, and for all that is made
// from core().
class Connection {
 public:
  // Throws Error.
  Connection();
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() { stop(); }

  // No callback comes after this. Call it, without the lock, before destroying what they use.
  void stop() const { api().pw_thread_loop_stop(loop_.get()); }
  void lock() const { api().pw_thread_loop_lock(loop_.get()); }
  void unlock() const { api().pw_thread_loop_unlock(loop_.get()); }
  void notify() const { api().pw_thread_loop_signal(loop_.get(), false); }
  // Both throw Error if PipeWire falls silent.
  void wait_until(const std::function<bool()>& done) const;
  void wait_for_answers();

  pw_core* core() const { return core_.get(); }
  pw_registry* registry() const { return registry_.get(); }
  // It follows them as they come and go, from the first wait_for_answers().
  const std::vector<VideoSource>& sources() const { return sources_; }
  const VideoSource* source(std::string_view name) const;

 private:
  void note_object(std::uint32_t id, const spa_dict& properties);

  // What the callbacks use comes first, so that it outlives the objects that make them.
  std::vector<VideoSource> sources_;
  int answered_ = 0;
  spa_hook core_hook_{};
  spa_hook registry_hook_{};
  Owned<pw_thread_loop> loop_;
  Owned<pw_context> context_;
  Owned<pw_core> core_;
  Owned<pw_registry> registry_;
};

}  // namespace whet::pipewire
