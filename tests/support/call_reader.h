// Stands for a meeting program that reads a virtual camera.
#pragma once

#include <algorithm>
#include <atomic>
#include <mutex>
#include <optional>
#include <vector>

#include "core/error.h"
#include "devices/virtual_camera/outlet.h"

namespace whet::test {

class CallReader {
 public:
  struct Seen {
    std::vector<OutletMode> modes;  // one for each start
    int pictures = 0;
    std::vector<std::uint8_t> last;
    bool is_open = false;

    int luma(int x, int y) const { return last.at(2 * (y * modes.back().width + x)); }
    bool is_black() const {
      return !last.empty() && std::ranges::all_of(last, [](int byte) { return byte == 16 || byte == 128; });
    }
  };

  // It is not to outlive the reader.
  std::unique_ptr<Outlet> outlet() { return std::make_unique<Feed>(*this); }

  Seen seen() const {
    const std::scoped_lock lock(mutex_);
    return seen_;
  }

  // As when a program has had the device open since before it was fed.
  std::optional<OutletMode> held_mode;
  std::atomic<bool> is_broken = false;

 private:
  class Feed final : public Outlet {
   public:
    explicit Feed(CallReader& reader) : reader_(reader) { set_open(true); }
    Feed(const Feed&) = delete;
    Feed& operator=(const Feed&) = delete;
    ~Feed() override { set_open(false); }

    std::string name() const override { return "Whet"; }

    OutletMode start(const OutletMode& wanted) override {
      const std::scoped_lock lock(reader_.mutex_);
      return reader_.seen_.modes.emplace_back(reader_.held_mode.value_or(wanted));
    }

    void send(std::span<const std::uint8_t> picture) override {
      if (reader_.is_broken) throw Error("the device has gone");
      const std::scoped_lock lock(reader_.mutex_);
      ++reader_.seen_.pictures;
      reader_.seen_.last.assign(picture.begin(), picture.end());
    }

   private:
    void set_open(bool is_open) {
      const std::scoped_lock lock(reader_.mutex_);
      reader_.seen_.is_open = is_open;
    }

    CallReader& reader_;
  };

  mutable std::mutex mutex_;
  Seen seen_;
};

}  // namespace whet::test
