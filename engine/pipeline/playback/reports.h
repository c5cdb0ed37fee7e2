// What a Player tells a window.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "filters/chain_runner.h"
#include "media/source_info.h"
#include "metrics/sharpness.h"
#include "metrics/verdicts.h"
#include "pipeline/playback/placement.h"

namespace whet {

struct InputState {
  // A camera or a stream that is unplugged is opened again when it returns.
  enum class Phase : std::uint8_t { kClosed, kOpening, kOpen, kUnplugged, kFailed };

  Phase phase = Phase::kClosed;
  SourceInfo info;
  std::string failure;  // for the last two phases

  bool operator==(const InputState&) const = default;
};

struct PlayerStatus {
  InputState input;
  bool playing = false;
  bool ended = false;
  bool recording = false;
  bool has_signal = true;     // false once a live input has sent nothing for seconds
  std::string backend;        // what it is and why
  std::string chain_failure;  // why the picture is not being filtered, if it is not

  bool operator==(const PlayerStatus&) const = default;
};

struct NamedPicture {
  std::string name;
  Frame picture;
};

// One frame, ready to paint.
struct Preview {
  Frame input;
  Frame original;  // the input, cropped and scaled as the result is
  Frame baseline;  // the original, or the pinned chain's result
  Frame result;
  PaneNames names;
  std::vector<NamedPicture> grid;  // the original first; or empty
  std::vector<StageReport> stages;
  Placement placement;
  ScreenImage image;        // of the viewport's size; only the panes are drawn
  std::int64_t serial = 0;  // the same when a frame is only filtered or drawn again
  std::int64_t jumps = 0;   // the seeks and loops before it
};

struct PictureMetrics : Sharpness, Readings {
  bool operator==(const PictureMetrics&) const = default;
};

struct PaneMeasurement {
  std::string name;
  std::string chain;
  PictureMetrics metrics;
  Evidence evidence;  // against the original
};

struct PreviewMeasurement {
  std::int64_t serial = 0;  // as in Preview
  // It changes where measurements are unrelated to those before: after a jump, or a new region, size or pin.
  std::int64_t series = 0;
  std::int64_t framing = 0;  // it changes with the region or the size alone
  double seconds = 0;
  std::string chain;
  PaneNames names;
  std::optional<Rect> region;
  PictureMetrics before;  // of the baseline
  PictureMetrics after;
  PictureChange change;  // from the one to the other
  bool against_pinned = false;
  Evidence against_original;
  std::vector<PaneMeasurement> grid;  // as in Preview
};

struct StageIllustration {
  std::size_t stage = 0;
  const FilterSpec* filter = nullptr;
  Illustration picture;
};

struct Recording {
  std::string path;
  std::int64_t frames = 0;
  std::int64_t frames_lost = 0;
  std::string failure;
};

// All that has happened since the last was taken.
struct PlayerNews {
  PlayerStatus status;
  std::optional<Preview> preview;
  std::int64_t frames_dropped = 0;
  std::vector<PreviewMeasurement> measurements;
  std::vector<StageIllustration> illustrations;
  std::vector<std::string> warnings;
  std::string audio_failure;          // why the input is played silently
  std::vector<Recording> recordings;  // those that have ended
};

}  // namespace whet
