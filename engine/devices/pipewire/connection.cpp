#include "devices/pipewire/connection.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "core/error.h"

namespace whet::pipewire {

const Api& api() {
  static const Api loaded;
  return loaded;
}

bool may_be_running() {
  // NOLINTBEGIN(concurrency-mt-unsafe): nothing sets the environment once threads run
  if (std::getenv("PIPEWIRE_REMOTE") != nullptr) return true;
  const std::array<const char*, 3> folders{std::getenv("PIPEWIRE_RUNTIME_DIR"), std::getenv("XDG_RUNTIME_DIR"),
                                           "/run/pipewire"};
  // NOLINTEND(concurrency-mt-unsafe)
  return std::ranges::any_of(folders, [](const char* folder) {
    std::error_code absent;
    return folder != nullptr && std::filesystem::exists(std::filesystem::path(folder) / PW_DEFAULT_REMOTE, absent);
  });
}

Connection::Connection() : loop_(api().pw_thread_loop_new("whet-pipewire", nullptr)) {
  static constexpr pw_core_events kCoreEvents{.version = PW_VERSION_CORE_EVENTS,
                                              .done = [](void* self, std::uint32_t, int sequence) {
                                                static_cast<Connection*>(self)->answered_ = sequence;
                                                static_cast<Connection*>(self)->notify();
                                              }};
  static constexpr pw_registry_events kRegistryEvents{
      .version = PW_VERSION_REGISTRY_EVENTS,
      .global =
          [](void* self, std::uint32_t id, std::uint32_t, const char*, std::uint32_t, const spa_dict* properties) {
            if (properties != nullptr) static_cast<Connection*>(self)->note_object(id, *properties);
          },
      .global_remove =
          [](void* self, std::uint32_t id) {
            std::erase_if(static_cast<Connection*>(self)->sources_,
                          [id](const VideoSource& one) { return one.id == id; });
          }};
  if (!loop_) throw Error("cannot start PipeWire's library; install the package pipewire");
  context_.reset(api().pw_context_new(api().pw_thread_loop_get_loop(loop_.get()), nullptr, 0));
  if (context_) core_.reset(api().pw_context_connect(context_.get(), nullptr, 0));
  if (!core_) throw Error("PipeWire is not running; start the user services pipewire and wireplumber");
  pw_core_add_listener(core(), &core_hook_, &kCoreEvents, this);
  registry_.reset(pw_core_get_registry(core(), PW_VERSION_REGISTRY, 0));
  if (!registry_) throw std::bad_alloc();
  pw_registry_add_listener(registry(), &registry_hook_, &kRegistryEvents, this);
  if (api().pw_thread_loop_start(loop_.get()) < 0) throw Error("cannot start PipeWire's thread");
}

void Connection::wait_until(const std::function<bool()>& done) const {
  constexpr int kPatienceSeconds = 5;
  while (!done()) {
    if (api().pw_thread_loop_timed_wait(loop_.get(), kPatienceSeconds) != 0) {
      throw Error("PipeWire does not answer; restart it");
    }
  }
}

void Connection::wait_for_answers() {
  const int asked = pw_core_sync(core(), PW_ID_CORE, 0);
  wait_until([&] { return answered_ == asked; });
}

const VideoSource* Connection::source(std::string_view name) const {
  const auto found = std::ranges::find(sources_, name, &VideoSource::name);
  return found != sources_.end() ? &*found : nullptr;
}

void Connection::note_object(std::uint32_t id, const spa_dict& properties) {
  const auto text = [&](const char* key) {
    const char* value = spa_dict_lookup(&properties, key);
    return std::string(value != nullptr ? value : "");
  };
  const std::string name = text(PW_KEY_NODE_NAME), description = text(PW_KEY_NODE_DESCRIPTION);
  if (name.empty() || text(PW_KEY_MEDIA_CLASS) != "Video/Source") return;
  sources_.push_back({.id = id,
                      .name = name,
                      .description = description.empty() ? name : description,
                      .is_camera = text(PW_KEY_MEDIA_ROLE) == "Camera",
                      .is_v4l2 = text(PW_KEY_OBJECT_PATH).starts_with("v4l2:")});
}

}  // namespace whet::pipewire
