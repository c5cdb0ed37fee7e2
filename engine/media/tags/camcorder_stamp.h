// The date and the camera, as DV and AVCHD camcorders write them inside every frame. FFmpeg reads neither.
#pragma once

#include <map>
#include <mutex>
#include <string>
#include <string_view>

namespace whet {

// Any of these may be empty.
struct CamcorderStamp {
  std::string date;  // in ISO 8601. DV knows no time zone, so its clock's time passes for UTC.
  std::string make;
  std::string model;

  bool operator==(const CamcorderStamp&) const = default;
};

// These take a coded picture, and any other bytes.
CamcorderStamp stamp_in_dv(std::string_view packet);
CamcorderStamp stamp_in_h264(std::string_view packet);

// A tape holds many days, so a part of it gets the date of its own first frame. One thread notes, and another takes.
class CamcorderLog {
 public:
  bool is_open() const;
  void note(double seconds, CamcorderStamp stamp);
  // That of the picture at that time, or else the nearest. It closes the log.
  CamcorderStamp take(double seconds);

 private:
  mutable std::mutex mutex_;
  std::map<double, CamcorderStamp> stamps_;
  bool open_ = true;
};

}  // namespace whet
