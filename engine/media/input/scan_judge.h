// Sets each picture's field flag by what the pictures show. Captures of tape often have no flag or a wrong one, and
// film on PAL discs is whole under an interlaced one.
//
// A flag is believed until several pictures speak against it, and the finding then stands, through still scenes and
// seeks, until several speak against that. Meanwhile the doubtful pictures wait, so a finding covers the first of them.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "media/ffmpeg/decoder.h"
#include "media/source_options.h"

namespace whet {

class ScanJudge {
 public:
  // With low latency no picture waits. Where every picture is to be deinterlaced, only the fields' order is judged.
  ScanJudge(std::string name, Deinterlace deinterlace, ff::Latency latency, Notify warn);

  // A null picture ends the stream.
  void push(ff::FramePtr picture);
  // Null when there is none yet.
  ff::FramePtr pull();
  // Before a seek: lets go of the pictures that wait.
  void interrupt();

 private:
  struct Doubt {
    AVFieldOrder flag;  // of the pictures that it is about
    AVFieldOrder scan;  // what they seem to be
    int votes = 0;
    int pictures = 0;
    int last_vote = 0;  // the number of its picture
  };

  AVFieldOrder believed(AVFieldOrder flag) const;
  bool is_worth_judging(const AVFrame& picture) const;
  void count(AVFieldOrder flag, AVFieldOrder vote);
  void uphold_doubt();
  void release();

  std::string name_;
  Deinterlace deinterlace_;
  ff::Latency latency_;
  Notify warn_;
  std::map<AVFieldOrder, AVFieldOrder> findings_;  // by flag, since a broadcast may change its flag rightly
  std::set<std::string> notes_;
  std::optional<Doubt> doubt_;
  ff::FramePtr previous_;
  std::deque<ff::FramePtr> waiting_;
  std::deque<ff::FramePtr> ready_;
};

}  // namespace whet
