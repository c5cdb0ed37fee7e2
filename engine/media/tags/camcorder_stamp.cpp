#include "media/tags/camcorder_stamp.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <utility>

#include "media/tags/escaped_units.h"

namespace whet {
namespace {

// Both formats hold packs: a byte that names the pack, and these.
using Pack = std::array<std::uint8_t, 4>;
using Packs = std::map<std::uint8_t, Pack>;
constexpr std::size_t kPackBytes = 5;

// The first of each name stays.
void add_packs(std::string_view bytes, std::size_t count, Packs& packs) {
  for (; count > 0 && bytes.size() >= kPackBytes; --count, bytes.remove_prefix(kPackBytes)) {
    Pack pack{};
    std::ranges::copy(bytes.substr(1, pack.size()), pack.begin());
    packs.emplace(bytes.front(), pack);
  }
}

// Two decimal digits. A clock that was never set has others, which make it too large for any part of a date.
int decimal(int digits) { return (digits & 15) > 9 || digits >> 4 > 9 ? 9999 : 10 * (digits >> 4) + (digits & 15); }

// Empty for one at which nothing can have been recorded.
std::string iso_date(int year, int month, int day, int hour, int minute, int second, std::string_view zone) {
  constexpr int kYearOfDv = 1995;
  if (year < kYearOfDv || year > 2099 || month > 12 || day > 31 || hour > 23 || minute > 59 || second > 59) return {};
  if (!(std::chrono::year(year) / month / day).ok()) return {};
  return fmt::format("{}-{:02}-{:02}T{:02}:{:02}:{:02}{}", year, month, day, hour, minute, second, zone);
}

std::string avchd_zone(std::uint8_t zone) {
  if ((zone & 0x80) != 0) return "Z";
  return fmt::format("{}{:02}:{:02}", (zone & 0x20) != 0 ? '-' : '+', zone >> 1 & 15, 30 * (zone & 1));
}

std::string avchd_make(const Pack& pack) {
  constexpr std::array<std::pair<int, const char*>, 4> kMakers{
      {{0x0103, "Panasonic"}, {0x0108, "Sony"}, {0x1011, "Canon"}, {0x1104, "JVC"}}};
  const auto* maker = std::ranges::find(kMakers, pack[0] << 8 | pack[1], &std::pair<int, const char*>::first);
  return maker != kMakers.end() ? maker->second : "";
}

std::string sony_model(const Packs& packs) {
  std::string name;
  for (std::uint8_t id = 0xE4; id <= 0xE6 && packs.contains(id); ++id)
    name.append(packs.at(id).begin(), packs.at(id).end());
  return {name.begin(), std::ranges::find_if(name, [](char letter) { return letter < ' ' || letter > '~'; })};
}

}  // namespace

// IEC 61834: a frame is sequences of 150 blocks, whose fourth to sixth hold the video's packs.
CamcorderStamp stamp_in_dv(std::string_view packet) {
  constexpr std::size_t kBlockBytes = 80;
  constexpr std::size_t kBlockHeader = 3;
  constexpr std::size_t kSequenceBytes = 150 * kBlockBytes;
  constexpr std::uint8_t kDate = 0x62;
  constexpr std::uint8_t kTime = 0x63;
  // Each sequence repeats them, so a dropout costs nothing.
  for (; packet.size() >= kSequenceBytes; packet.remove_prefix(kSequenceBytes)) {
    Packs packs;
    for (const std::size_t block : {3, 4, 5}) add_packs(packet.substr(block * kBlockBytes + kBlockHeader), 15, packs);
    if (!packs.contains(kDate) || !packs.contains(kTime)) continue;
    const Pack& date = packs[kDate];
    const Pack& time = packs[kTime];
    const int year = decimal(date[3]);
    std::string text = iso_date(year + (year < 70 ? 2000 : 1900), decimal(date[2] & 0x1F), decimal(date[1] & 0x3F),
                                decimal(time[3] & 0x3F), decimal(time[2] & 0x7F), decimal(time[1] & 0x7F), "Z");
    if (!text.empty()) return {.date = std::move(text)};
  }
  return {};
}

// AVCHD has its packs in an SEI message, before the picture's slices.
CamcorderStamp stamp_in_h264(std::string_view packet) {
  using namespace std::string_view_literals;
  constexpr std::string_view kLabel = "\x17\xee\x8c\x60\xf8\x4d\x11\xd9\x8c\xd6\x08\x00\x20\x0c\x9a\x66MDPM"sv;
  constexpr std::size_t kMostBytes = 2048;
  const std::size_t at = packet.substr(0, kMostBytes).find(kLabel);
  if (at == std::string_view::npos) return {};
  const std::string message = unescaped(packet.substr(at + kLabel.size(), kMostBytes));
  if (message.empty()) return {};
  Packs packs;
  add_packs(std::string_view(message).substr(1), static_cast<std::uint8_t>(message.front()), packs);

  CamcorderStamp stamp;
  if (packs.contains(0x18) && packs.contains(0x19)) {
    const auto [zone, century, year, month] = packs[0x18];
    const auto [day, hour, minute, second] = packs[0x19];
    stamp.date = iso_date(100 * decimal(century) + decimal(year), decimal(month), decimal(day), decimal(hour),
                          decimal(minute), decimal(second), avchd_zone(zone));
  }
  if (packs.contains(0xE0)) stamp.make = avchd_make(packs[0xE0]);
  if (stamp.make == "Sony") stamp.model = sony_model(packs);
  return stamp;
}

bool CamcorderLog::is_open() const {
  const std::scoped_lock lock(mutex_);
  return open_;
}

void CamcorderLog::note(double seconds, CamcorderStamp stamp) {
  const std::scoped_lock lock(mutex_);
  // On the way to a late start in a pipe, every frame passes by.
  constexpr std::size_t kMostKept = 256;
  if (!open_ || stamp == CamcorderStamp()) return;
  stamps_.insert_or_assign(seconds, std::move(stamp));
  if (stamps_.size() > kMostKept) stamps_.erase(stamps_.begin());
}

CamcorderStamp CamcorderLog::take(double seconds) {
  constexpr double kRounding = 0.002;
  const std::scoped_lock lock(mutex_);
  open_ = false;
  const auto stamps = std::exchange(stamps_, {});
  if (stamps.empty()) return {};
  const auto later = stamps.upper_bound(seconds + kRounding);
  return (later != stamps.begin() ? std::prev(later) : later)->second;
}

}  // namespace whet
