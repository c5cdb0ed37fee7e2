// What the plug-ins share: a context of the C library, which follows the three controls that they all have.
#pragma once

#include <whet/whet.h>

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

namespace whet::plugins {

struct Controls {
  double strength = 1;
  std::string preset = "auto";
  std::string chain;  // wins when it is not blank

  bool operator==(const Controls&) const = default;
};

class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// One thread at a time uses it. Its functions throw Failure, with the library's message.
class Effect {
 public:
  explicit Effect(unsigned flags = 0);

  // Cheap while they stay the same. Ones that fail are not tried again until they change, and the last chain stays.
  // Returns whether the chain changed.
  bool follow(const Controls& controls);
  // Whether the chain or the preset of the last controls was taken.
  bool follows() const { return follows_; }
  void set_time_limit(double seconds) { check(whet_set_time_limit(context_.get(), seconds)); }
  whet_picture result_of(const whet_picture& in);
  void process(const whet_picture& in, const whet_picture& out) { check(whet_process(context_.get(), &in, &out)); }
  void flush() { whet_flush(context_.get()); }

  // For a host whose pictures keep their size. Returns false, and leaves `out` alone, while the controls do not work.
  // It throws only for the first picture that they fail on.
  bool apply(const Controls& controls, const whet_picture& in, const whet_picture& out);

 private:
  void check(whet_status status) const;

  std::unique_ptr<whet_context, decltype(&whet_close)> context_{nullptr, whet_close};
  std::optional<Controls> followed_;
  bool follows_ = false;
  bool failing_ = false;
};

}  // namespace whet::plugins
