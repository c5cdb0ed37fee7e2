// The ways in which work fails. A message is one line: what, why, and what to try.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <utility>

#include "core/remedy.h"

namespace whet {

// It could not be done (exit status 1).
class Error : public std::runtime_error {
 public:
  template <typename... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : Error(Remedy::kNone, format, std::forward<Args>(args)...) {}
  template <typename... Args>
  Error(Remedy remedy, fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(on_one_line(fmt::format(format, std::forward<Args>(args)...))), remedy_(remedy) {}

  Remedy remedy() const { return remedy_; }

 private:
  // Names and values in a message are the user's, and may hold anything.
  static std::string on_one_line(const std::string& message);

  Remedy remedy_;
};

// It was asked for wrongly (exit status 2).
class UsageError : public Error {
 public:
  using Error::Error;
};

// The user stopped it (exit status 130).
class Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}
};

}  // namespace whet
