// A way of being a camera for other programs: a v4l2loopback device, or a node in PipeWire.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "core/frame.h"

namespace whet {

inline constexpr std::string_view kFirstFreeLoopback = "virtual";
inline constexpr std::string_view kPipeWireCamera = "pipewire";

struct OutletMode {
  int width = 0;  // even
  int height = 0;
  Rational rate;

  bool operator==(const OutletMode&) const = default;
};

// One thread at a time uses it. Every failure is an Error that says what to do.
class Outlet {
 public:
  Outlet() = default;
  Outlet(const Outlet&) = delete;
  Outlet& operator=(const Outlet&) = delete;
  virtual ~Outlet() = default;

  // As meeting programs list it.
  virtual std::string name() const = 0;
  // Why some programs will not list it, and what to do; else empty.
  virtual std::string warning() const { return {}; }
  // Returns the mode that readers get, which may be one that they already hold.
  virtual OutletMode start(const OutletMode& wanted) = 0;
  // Packed YUYV in limited-range BT.601.
  virtual void send(std::span<const std::uint8_t> picture) = 0;
};

// Whether an OUTPUT word is one of the two above, or a V4L2 node.
bool names_a_camera(const std::string& output);
// It is claimed at once, and is a camera from start() until it is destroyed.
std::unique_ptr<Outlet> open_outlet(const std::string& output);

}  // namespace whet
