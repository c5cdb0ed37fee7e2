#include <algorithm>

#include "commands.h"
#include "core/text.h"
#include "devices/audio/microphone.h"
#include "devices/camera/camera.h"

namespace whet {
namespace {

struct Entry {
  std::string kind;
  std::string name;
  Cell value;
  std::string allowed;
};

// One entry for each format and size, with all its rates.
void add_modes(const std::string& device, std::vector<Entry>& entries) {
  for (const CameraMode& mode : camera_modes(device)) {
    const std::string name = fmt::format("{} {}x{}", mode.pixel_format, mode.width, mode.height);
    if (entries.empty() || entries.back().name != name) entries.push_back({.kind = "mode", .name = name});
    std::string& rates = entries.back().allowed;
    rates += fmt::format("{}{:.4g}", rates.empty() ? "" : " ", mode.rate.value());
  }
}

void add_controls(const std::string& device, std::vector<Entry>& entries) {
  for (const CameraControl& control : camera_controls(device)) {
    std::string allowed = control.choices.empty() ? fmt::format("{} to {}", control.minimum, control.maximum) : "";
    for (const auto& [value, label] : control.choices)
      allowed += fmt::format("{}{} {}", allowed.empty() ? "" : ", ", value, label);
    entries.push_back({"control", control.name, std::int64_t{control.value}, allowed});
  }
}

std::vector<Entry> entries_of(const Camera& camera) {
  std::vector<Entry> entries;
  try {
    add_modes(camera.device, entries);
    add_controls(camera.device, entries);
  } catch (const CameraError& error) {
    entries.push_back({.kind = "problem", .name = error.what()});
  }
  return entries;
}

void describe(const Camera& camera) {
  std::string text = fmt::format("{}: {}\n", camera.device, printable(camera.name));
  for (const Entry& entry : entries_of(camera)) {
    const auto* value = std::get_if<std::int64_t>(&entry.value);
    const std::string detail = value != nullptr       ? fmt::format("{} ({})", *value, entry.allowed)
                               : entry.kind == "mode" ? entry.allowed + " frames a second"
                                                      : "";
    text += fmt::format("  {:<8} {:<32} {}\n", entry.kind, printable(entry.name, 400), printable(detail, 400));
  }
  print_result(text);
}

void list_devices(Format format) {
  const std::vector<Camera> cameras = list_cameras();
  if (format == Format::kTable) {
    if (cameras.empty()) print_result("No cameras were found.\n");
    std::ranges::for_each(cameras, describe);
    return;
  }
  Table table(format, {"device", "camera", "identity", "kind", "name", "value", "allowed"});
  for (const Camera& camera : cameras) {
    for (const Entry& entry : entries_of(camera)) {
      table.add({camera.device, camera.name, camera.identity, entry.kind, entry.name, entry.value, entry.allowed});
    }
  }
  table.finish();
}

void list_all_microphones(Format format) {
  const std::vector<MicrophoneInfo> microphones = list_microphones();
  if (format == Format::kTable && microphones.empty()) {
    print_result("No microphones were found.\n");
    return;
  }
  Table table(format, {"name", "description", "default"});
  for (const auto& [name, description, is_default] : microphones) table.add({name, description, is_default});
  table.finish();
}

struct Request {
  Format format = Format::kTable;
  Verbosity verbosity;
  bool microphones = false;
};

}  // namespace

void add_devices_command(CommandLine& program) {
  const auto request = std::make_shared<Request>();
  CommandLine command =
      program.subcommand("devices", "List the cameras with their modes and controls, or the microphones",
                         "  whet devices\n  whet devices --microphones\n  whet devices --format json",
                         [request] { (request->microphones ? list_all_microphones : list_devices)(request->format); });
  command.flag("--microphones", "List the microphones instead", request->microphones);
  add_format_option(command, request->format);
  add_verbosity_options(command, request->verbosity);
}

}  // namespace whet
