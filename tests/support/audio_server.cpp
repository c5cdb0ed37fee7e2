#include "support/audio_server.h"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <ranges>
#include <utility>

#include "core/error.h"
#include "support/clips.h"
#include "support/eventually.h"

namespace whet::test {
namespace {

// Sets or unsets it, and returns its former value.
// NOLINTBEGIN(concurrency-mt-unsafe): a test makes its server before the threads that use it
std::optional<std::string> exchange_variable(const std::string& name, const std::optional<std::string>& value) {
  std::optional<std::string> former;
  if (const char* text = getenv(name.c_str())) former = text;
  if (value) {
    setenv(name.c_str(), value->c_str(), 1);
  } else {
    unsetenv(name.c_str());
  }
  return former;
}
// NOLINTEND(concurrency-mt-unsafe)

// WirePlumber is to link streams, and to leave the machine's own devices alone. Its 0.4 and 0.5 are told differently.
void keep_from_hardware(const TemporaryFolder& folder) {
  for (const char* part : {"bluetooth.lua.d", "main.lua.d", "wireplumber.conf.d"}) {
    std::filesystem::create_directories(folder.path() / "wireplumber" / part);
  }
  if (run_in(folder, "wireplumber --version").out.find("0.5") == std::string::npos) {
    folder.write("wireplumber/bluetooth.lua.d/90-enable-all.lua", "");
    folder.write("wireplumber/main.lua.d/90-enable-all.lua", "load_module('metadata')\ndevice_defaults.enable()\n");
    return;
  }
  folder.write("wireplumber/wireplumber.conf.d/no-hardware.conf",
               "wireplumber.profiles = { main = { hardware.audio = disabled, hardware.bluetooth = disabled, "
               "hardware.video-capture = disabled } }\n");
}

}  // namespace

AudioServer::AudioServer() {
  for (const char* name : {"XDG_RUNTIME_DIR", "PIPEWIRE_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_STATE_HOME"}) {
    set_variable(name, folder_.path());
  }
  set_variable("PIPEWIRE_REMOTE", std::nullopt);
  set_variable("PULSE_SERVER", "unix:" + folder_ / "pulse/native");
  for (const char* name : {"DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"}) {
    set_variable(name, "unix:path=" + folder_ / "no-bus");
  }
  keep_from_hardware(folder_);
  run_beside("pipewire");
  const bool has_begun = eventually([&] { return std::filesystem::exists(folder_ / "pipewire-0"); });
  run_beside("wireplumber");
  run_beside("pipewire-pulse");
  if (!has_begun || !eventually([&] { return run_in(folder_, "pactl info").status == 0; })) {
    throw Error("PipeWire does not start; run 'scripts/setup test'");
  }
  pactl("load-module module-null-sink sink_name=speaker");
  pactl("load-module module-null-sink sink_name=room");
  if (!eventually([&] {
        return run_in(folder_, "pactl set-default-sink speaker && pactl get-default-sink").out == "speaker\n";
      })) {
    throw Error("WirePlumber does not answer");
  }
  plug_in_microphone();
}

AudioServer::~AudioServer() {
  for (const int child : std::views::reverse(children_)) {
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
  }
  for (const auto& [name, value] : former_variables_) exchange_variable(name, value);
}

void AudioServer::plug_in_microphone() {
  microphone_module_ = pactl(
      "load-module module-remap-source master=room.monitor source_name=desk source_properties=device.description=Desk");
  if (!eventually([&] { return pactl("list short sources").find("\tdesk\t") != std::string::npos; })) {
    throw Error("the microphone does not appear");
  }
}

void AudioServer::unplug_microphone() { pactl("unload-module " + microphone_module_); }

void AudioServer::hum() {
  make_clip(folder_, "hum.wav", "-f lavfi -i 'aevalsrc=sin(3000*t)/2:d=120:s=8000'");
  run_beside("paplay --device=room --latency-msec=100 hum.wav");
}

int AudioServer::speaker_peak() {
  if (!std::exchange(hears_speaker_, true)) {
    folder_.write("heard", "");
    run_beside("parec --device=speaker.monitor --format=s16ne --latency-msec=20 >> heard");
  }
  const std::string bytes = folder_.read("heard");
  std::vector<std::int16_t> samples(bytes.size() / 2);
  std::copy_n(bytes.begin(), 2 * samples.size(), reinterpret_cast<char*>(samples.data()));
  return samples.empty() ? 0 : std::ranges::max(samples);
}

void AudioServer::run_beside(const std::string& command) {
  const std::string script = fmt::format("exec >> log 2>&1; exec {}", command);
  const std::string place = folder_.path();
  const int child = fork();
  if (child < 0) throw Error("cannot start {}", command);
  if (child == 0) {
    // A test that crashes leaves no server behind.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (chdir(place.c_str()) == 0) execl("/bin/sh", "sh", "-c", script.c_str(), nullptr);
    _exit(127);
  }
  children_.push_back(child);
}

std::string AudioServer::pactl(const std::string& arguments) {
  const Finished finished = run_in(folder_, "pactl " + arguments);
  if (finished.status != 0) throw Error("pactl {}: {}", arguments, finished.errors);
  return finished.out.substr(0, finished.out.find_last_not_of('\n') + 1);
}

void AudioServer::set_variable(const std::string& name, const std::optional<std::string>& value) {
  former_variables_[name] = exchange_variable(name, value);
}

}  // namespace whet::test
