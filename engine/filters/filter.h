// What a filter is: one description, and the code that runs it on frames.
#pragma once

#include <any>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/frame_format.h"
#include "core/parameter.h"
#include "filters/illustration.h"

namespace whet {

struct Stage;

// A stage's settings in a back end's own terms.
namespace gpu {
struct ShaderStage;
struct CudaStage;
}  // namespace gpu

// How a frame follows the one that was run last.
enum class Step : std::uint8_t {
  kNext,      // directly; or it is the first since reset()
  kSame,      // it is that frame again, though settings and the stages before may have changed
  kAfterGap,  // it is near, but not the next, as when frames were dropped
};

// What a filter has found out on the CPU, so that shaders can do the rest. It lasts only for the call that passes it.
struct Handover {
  const Frame& frame;  // what they start from: the filter's input, or that at another size
  std::any findings;   // a pointer to a constant of the filter's own type, which only its passes know
  // Optional: what the CPU must still do to their result.
  std::function<Frame(const Frame&)> finish;
};

struct RunContext {
  Step step = Step::kNext;
  // History::window frames, newest first. Before the start, the first frame repeats.
  std::span<const Frame> earlier;
  // The depth that is wanted of the result: the chain's, or more if the next filter asks for that. A filter may give
  // its input's depth instead. A sample is shifted left by the bits that it gains, and alpha may stay as it is.
  int depth = 0;
  // It only feeds the filter's memory: nothing reads the result, which may be empty.
  bool warm_up = false;
  // What the other stages leave of a frame's time, while playing in real time; else there is no hurry.
  std::optional<double> seconds_available;
  // Only for a filter that hands over: it calls this with what it has found, and its own result is not read.
  std::function<void(const Handover&)> hand_over;
};

// The CPU implementation. One thread at a time uses it; it spreads its own work with parallel_for.
// A filter of luma alone is shorter as a LumaFilter.
class Filter {
 public:
  Filter() = default;
  Filter(const Filter&) = delete;
  Filter& operator=(const Filter&) = delete;
  virtual ~Filter() = default;

  // Makes plans, kernels and buffers. It is called before the first frame and whenever the settings
  // or the format change, so it must be quick enough to follow a slider. It may throw Error.
  virtual void prepare(const Settings& settings, const FrameFormat& format) = 0;
  // A copy of `in`, with fresh planes in place of those that change.
  virtual Frame run(const Frame& in, const RunContext& context) = 0;
  // Forgets earlier frames, after a seek or a change of format.
  virtual void reset() {}
  // One line on what it planned or measured, for the window and -v.
  virtual std::string summary() const { return {}; }
  // One line, if it does not do quite what the settings ask.
  virtual std::string warning() const { return {}; }
};

// The planes that a filter computes from. Their wholly transparent pixels are filled in before it sees them.
enum class Reads : std::uint8_t {
  kLuma,     // its frames are grey, and hold the luma alone
  kColour,   // its frames are as they come: grey, YUV or RGB
  kNothing,  // likewise, but it only moves samples
};

// The frames before the present one on which a result depends.
struct History {
  int window = 0;   // the runner keeps this many, and hands them over
  int warm_up = 0;  // the filter keeps a memory of its own, which this many fill

  int frames() const { return window + warm_up; }
};

struct FilterSpec {
  std::string_view name;   // in chains and presets
  std::string_view label;  // in the window
  std::string_view help;
  std::vector<Parameter> parameters;
  // The settings that it is given when added in the window, as in a chain, if its defaults are too harsh for that.
  std::string_view gentle_start;
  Reads reads = Reads::kLuma;
  // The bits that it would like in its input, if the filter before it can give more than the chain's input has.
  int wanted_depth = 0;
  // Every part of the picture bears on every other, so it cannot be tried on a cutting.
  bool measures_whole_picture = false;
  // Optional. It may throw Error.
  History (*history)(const Settings&) = nullptr;
  // Only for a filter that changes the size, and does not read luma alone. Throws Error if `in` does not suit.
  FrameFormat (*output_format)(const Settings&, const FrameFormat& in) = nullptr;
  // Only if it does more than change the size: the nearest chain whose stages each filter or reshape, but not both.
  // Without this it is geometry, and the original that it is compared with goes through it too.
  std::vector<Stage> (*taken_apart)(const Settings&) = nullptr;

  // A maker for each back end. The GPU's are optional, and for luma filters without history.
  std::unique_ptr<Filter> (*make)() = nullptr;
  gpu::ShaderStage (*make_gl)(const Settings&) = nullptr;
  gpu::CudaStage (*make_cuda)(const Settings&) = nullptr;
  // In place of make_gl, for a colour filter: it analyses each frame on the CPU, and shaders can do the rest.
  bool hands_over = false;

  // Optional. Throws UsageError for settings that are each allowed, but not together.
  void (*check)(const Settings&) = nullptr;
  // Optional. A picture for the filter's panel, from the luma before and after the whole chain.
  // Any thread may call it, a few times a second. It may throw Error.
  Illustration (*illustrate)(const Settings&, const Plane& before, const Plane& after) = nullptr;
};

inline bool has_shaders(const FilterSpec& filter) { return filter.make_gl != nullptr || filter.hands_over; }

inline bool is_geometry(const FilterSpec& filter) {
  return filter.output_format != nullptr && filter.taken_apart == nullptr;
}

// The `gain` that every sharpener has.
Parameter gain_parameter();

}  // namespace whet
