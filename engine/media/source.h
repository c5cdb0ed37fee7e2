// Where frames come from: a file, a pipe, a camera, a stream or the demo.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "core/frame.h"
#include "media/camera/camera.h"

namespace whet {

// Receives one line for the user, from any thread.
using Notify = std::function<void(const std::string&)>;

enum class Deinterlace : std::uint8_t { kAuto, kOn, kOff };

struct SourceOptions {
  Deinterlace deinterlace = Deinterlace::kAuto;
  CameraRequest camera;
  std::chrono::milliseconds timeout{10'000};  // for a stream or camera that sends nothing
  Notify warn = [](const std::string&) {};
  // Ends any wait in opening, reading or seeking with Cancelled, for good.
  std::stop_token stop;
};

enum class SourceKind : std::uint8_t { kClip, kStill, kCamera, kStream, kDemo };

struct SourceInfo {
  std::string name;  // for messages and titles; a URL's password is left out
  SourceKind kind = SourceKind::kClip;
  Rational frame_rate{.numerator = 30};  // nominal: frames keep their own times
  std::optional<double> duration;
  bool seekable = false;
  bool has_sound = false;

  // It goes on whether or not anyone keeps up.
  bool live() const { return kind == SourceKind::kCamera || kind == SourceKind::kStream; }
  bool operator==(const SourceInfo&) const = default;
};

// Times that are this close, in seconds, are the same.
inline constexpr double kTimeSlack = 1e-6;

// A time that is this far ahead of the times on both sides of it is damaged.
inline constexpr double kShortestFalseLeap = 0.5;

enum class Landing : std::uint8_t {
  kAtOrAfter,  // the first frame from that time on, if there is one
  kBefore,     // the last frame before that time; failing that, the first of all
};

class SideStreams;

// One thread at a time uses it. All its frames have the size and format of the first.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  virtual const SourceInfo& info() const = 0;
  // The next frame (from a camera, the newest), or nothing at the end. Throws Error.
  virtual std::optional<Frame> read() = 0;
  // Chooses the exact frame that read() gives next. One that is not seekable can only skip forwards.
  virtual void seek(double seconds, Landing landing) = 0;

  // For an export or a recording: keeps the tags, and the sound and subtitles from here on. Call it before seeking.
  virtual std::shared_ptr<SideStreams> keep_side_streams() { return nullptr; }
  virtual void drop_side_streams() {}
  // For an export that stops early: reads on, without decoding, until the sound has reached that time.
  virtual void gather_side_streams_until(double /*seconds*/) {}
};

// `input` is a file, "-", a camera's device, a URL or "demo". A file that exists always wins.
// Throws Error, or CameraError for a camera.
std::unique_ptr<Source> open_source(const std::string& input, const SourceOptions& options = {});

// The length of a file that does not state one, found by reading through it without decoding.
double scan_duration(const std::string& path, std::stop_token stop = {});

// Shows FFmpeg's own log on standard error. It is silent otherwise.
void show_ffmpeg_log(bool shown);

}  // namespace whet
