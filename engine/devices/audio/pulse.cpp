#include "devices/audio/pulse.h"

#include "core/error.h"
#include "media/audio_source.h"

namespace whet::pulse {

using namespace std::chrono_literals;

const Library& library() {
  static const Library loaded;
  return loaded;
}

void Release::operator()(pa_mainloop* loop) const { library().pa_mainloop_free(loop); }

void Release::operator()(pa_context* context) const {
  library().pa_context_disconnect(context);
  library().pa_context_unref(context);
}

// Its callback may point into a stack that is being left.
void Release::operator()(pa_operation* operation) const {
  if (library().pa_operation_get_state(operation) == PA_OPERATION_RUNNING) library().pa_operation_cancel(operation);
  library().pa_operation_unref(operation);
}

void Release::operator()(pa_stream* stream) const {
  library().pa_stream_disconnect(stream);
  library().pa_stream_unref(stream);
}

Connection::Connection() : loop_(library().pa_mainloop_new()) {
  const Library& api = library();
  if (loop_) context_.reset(api.pa_context_new(api.pa_mainloop_get_api(loop_.get()), "Whet"));
  if (!context_) throw std::bad_alloc();
  const auto state = [&] { return api.pa_context_get_state(context()); };
  if (api.pa_context_connect(context(), nullptr, PA_CONTEXT_NOAUTOSPAWN, nullptr) >= 0) {
    wait_until([&] { return state() == PA_CONTEXT_READY || PA_CONTEXT_IS_GOOD(state()) == 0; });
  }
  if (state() != PA_CONTEXT_READY) throw Error("there is no audio server; start PipeWire or PulseAudio");
}

Handle<pa_stream> Connection::open_stream(const char* name, const std::function<int(pa_stream*)>& connect) {
  constexpr pa_sample_spec kFormat{.format = PA_SAMPLE_S16NE, .rate = kAudioRate, .channels = 2};
  Handle<pa_stream> stream(library().pa_stream_new(context(), name, &kFormat, nullptr));
  if (!stream || connect(stream.get()) < 0) fail();
  const auto state = [&] { return library().pa_stream_get_state(stream.get()); };
  wait_until([&] { return state() != PA_STREAM_CREATING; });
  if (state() != PA_STREAM_READY) fail();
  return stream;
}

void Connection::complete(pa_operation* request) {
  const Handle<pa_operation> operation(request);
  if (!operation) fail();
  wait_until([&] { return library().pa_operation_get_state(request) != PA_OPERATION_RUNNING; });
  if (library().pa_operation_get_state(request) != PA_OPERATION_DONE) fail();
}

void Connection::exchange(std::chrono::milliseconds patience) {
  const Library& api = library();
  const auto microseconds = static_cast<int>(std::chrono::microseconds(patience).count());
  if (api.pa_mainloop_prepare(loop_.get(), microseconds) < 0 || api.pa_mainloop_poll(loop_.get()) < 0 ||
      api.pa_mainloop_dispatch(loop_.get()) < 0) {
    fail();
  }
}

void Connection::fail() const {
  throw Error("the audio server failed ({})", library().pa_strerror(library().pa_context_errno(context())));
}

void Connection::wait_until(const std::function<bool()>& done) {
  const auto deadline = std::chrono::steady_clock::now() + 5s;
  while (!done()) {
    if (std::chrono::steady_clock::now() > deadline) throw Error("the audio server does not answer; restart it");
    exchange(100ms);
  }
}

}  // namespace whet::pulse
