// Mends the times of a container's packets, so that one bad time does not drag all that follows.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "media/ffmpeg/handles.h"
#include "media/input/splice_map.h"

namespace whet {

// In seconds. A broadcast's clock that moves further than these has restarted.
inline constexpr double kLongestClockGap = 10;
inline constexpr double kLongestClockStepBack = 0.3;
// In seconds. A codec's header can state any frame rate, so a longer frame needs the container's times to confirm it.
inline constexpr double kLongestUsualFrame = kLongestClockStepBack;
// Where there are no such times, the header is believed up to this.
inline constexpr double kLongestUntimedFrame = 3600;

class PacketClock {
 public:
  // Packets of all streams go through it in order. False if a time was impossible, and has been removed.
  bool mend(AVPacket& packet, const AVFormatContext& format);
  // From then on, the file's own clock no longer says where a time is.
  bool has_shifted() const { return restarts_ > 0; }
  // The seconds that were added to the stream's last packet.
  double last_shift(int stream) const { return streams_.at(stream).shift; }
  // A seek is no jump.
  void forget_position() { streams_.clear(); }

  // With a map, restarts are looked up instead of noticed.
  void follow(std::shared_ptr<const SpliceMap> splices) { splices_ = std::move(splices); }
  const SpliceMap* splices() const { return splices_.get(); }

 private:
  struct Stream {
    std::optional<double> expected;        // about when its next packet is due
    std::optional<std::int64_t> last_dts;  // as stated
    std::int64_t step = 0;                 // between its last two packets on one clock
    double shift = 0;
    int restarts = 0;             // that it has been through
    bool is_established = false;  // damage invents streams of one packet, with any time
  };

  static void limit_length_to_the_step(AVPacket& packet, AVRational base, Stream& stream);
  void bridge_restart(const AVPacket& packet, AVRational base, Stream& stream);
  double latest_expected() const;

  double shift_ = 0;
  int restarts_ = 0;
  std::map<int, Stream> streams_;
  std::shared_ptr<const SpliceMap> splices_;
};

}  // namespace whet
