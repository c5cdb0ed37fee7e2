// What a window asks of a Player.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "core/notify.h"
#include "filters/backend.h"
#include "filters/chain.h"
#include "media/source.h"
#include "pipeline/playback/placement.h"

namespace whet {

class Speaker;

// The functions are called on threads of the player's.
struct PlayerInput {
  // It is called again and again while a camera or a stream is away.
  std::function<std::unique_ptr<Source>(const std::stop_token&, const Notify& warn)> open;
  // Optional: the length of a seekable source that does not state one.
  std::function<double(const std::stop_token&)> find_duration;
  // Optional: without it, no audio is played.
  std::function<std::unique_ptr<Speaker>()> open_speaker;
  bool reconnects_streams = false;
};

struct Loudness {
  double volume = 1;         // from 0 to 1
  bool live_inputs = false;  // are heard too. One that is in the same room would howl.
};

struct NamedChain {
  std::string name;
  Chain chain;

  bool operator==(const NamedChain&) const = default;
};

struct Processing {
  Chain chain;
  std::optional<Chain> pinned;  // takes the original's place in comparisons
  Backend backend = Backend::kAuto;
  PaneNames names;
  std::vector<NamedChain> grid;  // if there are any, they are shown beside the original, in place of the view

  bool operator==(const Processing&) const = default;
};

enum class Overlay : std::uint8_t {
  kNone,
  kOvershoot,  // the result's halos and amplified noise
  kPeaking,    // the original's edges that are in focus
};

struct Presentation {
  View view = View::kSideBySide;
  double wipe = 0.5;
  Viewport viewport;
  bool show_original = false;  // in place of the result
  Overlay overlay = Overlay::kNone;

  bool operator==(const Presentation&) const = default;
};

// Playing covers the frames with in <= time < out.
struct Marks {
  double in = 0;
  std::optional<double> out;

  bool operator==(const Marks&) const = default;
};

}  // namespace whet
