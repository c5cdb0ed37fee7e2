#include "media/input/splice_map.h"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <optional>

#include "media/input/demuxer.h"

namespace whet {
namespace {

constexpr std::int64_t kShortStretch = 256 << 10;

struct Reading {
  std::int64_t byte = 0;
  double time = 0;
};

// The video's first time from that byte on.
std::optional<Reading> read_clock(Demuxer& demuxer, std::int64_t byte) {
  constexpr int kMostPackets = 2000;
  if (!demuxer.seek_byte(byte)) return std::nullopt;
  for (int count = 0; count < kMostPackets; ++count) {
    const ff::PacketPtr packet = demuxer.read();
    if (!packet) break;
    if (packet->stream_index == demuxer.video().index && packet->dts != AV_NOPTS_VALUE) {
      return Reading{.byte = byte, .time = ff::to_seconds(packet->dts, demuxer.video().time_base)};
    }
  }
  return std::nullopt;
}

// A leap forwards hides in the half over which more time passes.
bool restarts_between(Demuxer& demuxer, Reading from, Reading to) {
  while (to.time - from.time > kLongestClockGap && to.byte - from.byte > kShortStretch / 16) {
    const std::optional<Reading> middle = read_clock(demuxer, std::midpoint(from.byte, to.byte));
    if (!middle) return false;
    if (middle->time < from.time - kLongestClockStepBack || middle->time > to.time + kLongestClockStepBack) return true;
    (middle->time - from.time > to.time - middle->time ? to : from) = *middle;
  }
  return to.time < from.time - kLongestClockStepBack || to.time > from.time + kLongestClockGap;
}

template <typename Value>
Value at_or_before(const std::map<std::int64_t, Value>& values, std::int64_t key) {
  const auto after = values.upper_bound(key);
  return after == values.begin() ? Value{} : std::prev(after)->second;
}

}  // namespace

bool clock_seems_to_restart(const Address& file, const SourceOptions& options) {
  constexpr int kStretches = 16;
  Demuxer demuxer(file, options);
  const std::int64_t tail = std::max<std::int64_t>(avio_size(demuxer.format().pb) - kShortStretch, 0);
  std::optional<Reading> last;
  for (int stretch = 0; stretch <= kStretches; ++stretch) {
    const std::optional<Reading> next = read_clock(demuxer, tail * stretch / kStretches);
    if (last && next && restarts_between(demuxer, *last, *next)) return true;
    if (next) last = next;
  }
  demuxer.seek_byte(tail);
  while (demuxer.read()) {
  }
  return demuxer.clock().has_shifted();
}

SpliceMap::SpliceMap(const Address& file, const SourceOptions& options) {
  Demuxer demuxer(file, options);
  while (const ff::PacketPtr packet = demuxer.read()) {
    if (packet->pos < 0) continue;
    const int stream = packet->stream_index;
    const double shift = demuxer.clock().last_shift(stream);
    if (shift != shift_at(stream, packet->pos)) shifts_[stream][packet->pos] = shift;
    if (stream == demuxer.video().index && (packet->flags & AV_PKT_FLAG_KEY) != 0 && packet->pts != AV_NOPTS_VALUE) {
      key_frames_.emplace(packet->pts, packet->pos);
    }
  }
}

double SpliceMap::shift_at(int stream, std::int64_t byte) const {
  const auto shifts = shifts_.find(stream);
  return shifts == shifts_.end() ? 0 : at_or_before(shifts->second, byte);
}

std::int64_t SpliceMap::byte_before(std::int64_t timestamp) const { return at_or_before(key_frames_, timestamp); }

}  // namespace whet
