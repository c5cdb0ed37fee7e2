// The clock that an input's pictures are timed by: the container's, made fine enough to hold their exact times.
#pragma once

#include "media/input/demuxer.h"
#include "media/input/steady_rate.h"

namespace whet {

class FrameClock {
 public:
  // May look ahead at the first packets. The clock also has ticks for the frames that `deinterlace` will make.
  FrameClock(Demuxer& demuxer, Deinterlace deinterlace);

  // Nominal, and exact where the video is steady.
  Rational rate() const { return rate_; }
  AVRational time_base() const { return time_base_; }
  AVRational container_base() const { return container_base_; }
  // What two pictures are apart, at the least. Above 1000 frames a second, Matroska gives several the same time.
  std::int64_t shortest_step() const;

  // Moves a decoded picture's time and length from the container's clock to this one.
  void restate(AVFrame& picture);

 private:
  void find_steady_rate(Demuxer& demuxer);
  std::int64_t from_container(std::int64_t ticks) const { return av_rescale_q(ticks, container_base_, time_base_); }
  std::int64_t from_periods(std::int64_t periods) const;

  AVRational container_base_;
  AVRational time_base_;
  Rational rate_;
  std::optional<SteadyRate> steady_;
};

}  // namespace whet
