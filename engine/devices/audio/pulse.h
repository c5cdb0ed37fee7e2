// A connection to the audio server, PulseAudio or PipeWire, through libpulse. Nothing happens on it between calls, so
// it needs no thread and no lock of its own.
#pragma once

#include <pulse/pulseaudio.h>

#include <chrono>
#include <functional>
#include <memory>

#include "core/shared_library.h"

namespace whet::pulse {

struct Library : SharedLibrary {
  Library() : SharedLibrary("libpulse.so.0", "use audio") {}

  WHET_LOADED(pa_mainloop_new);
  WHET_LOADED(pa_mainloop_free);
  WHET_LOADED(pa_mainloop_get_api);
  WHET_LOADED(pa_mainloop_prepare);
  WHET_LOADED(pa_mainloop_poll);
  WHET_LOADED(pa_mainloop_dispatch);
  WHET_LOADED(pa_context_new);
  WHET_LOADED(pa_context_connect);
  WHET_LOADED(pa_context_disconnect);
  WHET_LOADED(pa_context_unref);
  WHET_LOADED(pa_context_get_state);
  WHET_LOADED(pa_context_errno);
  WHET_LOADED(pa_context_get_server_info);
  WHET_LOADED(pa_context_get_source_info_list);
  WHET_LOADED(pa_context_subscribe);
  WHET_LOADED(pa_context_set_subscribe_callback);
  WHET_LOADED(pa_operation_get_state);
  WHET_LOADED(pa_operation_cancel);
  WHET_LOADED(pa_operation_unref);
  WHET_LOADED(pa_strerror);
  WHET_LOADED(pa_stream_new);
  WHET_LOADED(pa_stream_connect_playback);
  WHET_LOADED(pa_stream_connect_record);
  WHET_LOADED(pa_stream_disconnect);
  WHET_LOADED(pa_stream_unref);
  WHET_LOADED(pa_stream_get_state);
  WHET_LOADED(pa_stream_get_device_index);
  WHET_LOADED(pa_stream_writable_size);
  WHET_LOADED(pa_stream_write);
  WHET_LOADED(pa_stream_peek);
  WHET_LOADED(pa_stream_drop);
  WHET_LOADED(pa_stream_cork);
  WHET_LOADED(pa_stream_flush);
  WHET_LOADED(pa_stream_update_timing_info);
  WHET_LOADED(pa_stream_get_timing_info);
};

// Throws Error if it is not installed.
const Library& library();

struct Release {
  void operator()(pa_mainloop* loop) const;
  void operator()(pa_context* context) const;
  void operator()(pa_operation* operation) const;
  void operator()(pa_stream* stream) const;
};

template <typename T>
using Handle = std::unique_ptr<T, Release>;

// One thread at a time uses it. Every failure is an Error, and so is a server that stops answering.
class Connection {
 public:
  Connection();

  pa_context* context() const { return context_.get(); }

  // In the format of AudioSample. `connect` starts it, and returns libpulse's status. It must go before the connection.
  Handle<pa_stream> open_stream(const char* name, const std::function<int(pa_stream*)>& connect);
  // Takes a request that has just been made, and waits for its answer.
  void complete(pa_operation* request);
  // Sends and receives what is due, waiting that long for something to come.
  void exchange(std::chrono::milliseconds patience);
  // For a call that has failed.
  [[noreturn]] void fail() const;

 private:
  void wait_until(const std::function<bool()>& done);

  Handle<pa_mainloop> loop_;
  Handle<pa_context> context_;
};

}  // namespace whet::pulse
