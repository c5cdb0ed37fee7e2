#include "pipeline/lead_in.h"

#include <algorithm>
#include <utility>

namespace whet {

std::vector<Frame> LeadInReader::seek(double seconds, Landing landing, int count) {
  waiting_.clear();
  if (count == 0) {
    source_.seek(seconds, landing);
    return {};
  }
  const std::size_t wanted = count + (landing == Landing::kBefore ? 1 : 0);
  const bool can_go_back = source_.info().seekable && !source_.info().live();
  std::deque<Frame> before;
  // The rate is only nominal, so a slow stretch may need another try from further back.
  double earliest = seconds;
  for (double reach = static_cast<double>(wanted + 1) / source_.info().frame_rate.value();; reach *= 2) {
    const double from = std::max(earliest - reach, 0.0);
    if (can_go_back) source_.seek(from, Landing::kBefore);
    before = read_until(seconds, wanted);
    if (before.size() == wanted || from == 0 || !can_go_back) break;
    earliest = before.empty() ? from : std::min(from, before.front().seconds());
  }
  if (landing == Landing::kBefore && !before.empty()) {
    waiting_.push_front(std::move(before.back()));
    before.pop_back();
  }
  return {before.begin(), before.end()};
}

std::optional<Frame> LeadInReader::read() {
  if (waiting_.empty()) return source_.read();
  Frame frame = std::move(waiting_.front());
  waiting_.pop_front();
  return frame;
}

// Gives the last frames before that time. The first from it on is left waiting.
std::deque<Frame> LeadInReader::read_until(double seconds, std::size_t kept) {
  waiting_.clear();
  std::deque<Frame> before;
  while (std::optional<Frame> frame = source_.read()) {
    if (frame->seconds() >= seconds - kTimeSlack) {
      waiting_.push_back(std::move(*frame));
      break;
    }
    before.push_back(std::move(*frame));
    if (before.size() > kept) before.pop_front();
  }
  return before;
}

}  // namespace whet
