// Waits for what other threads and processes do, however slow the machine.
#pragma once

#include <chrono>
#include <functional>
#include <thread>

namespace whet::test {

[[nodiscard]] inline bool eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

}  // namespace whet::test
