#include "bench/measure.h"

#include <malloc.h>
#include <opencv2/imgproc.hpp>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <fstream>
#include <numbers>

#include "bench/opencv_peers.h"
#include "core/error.h"
#include "core/parallel.h"
#include "core/text.h"
#include "support/pictures.h"

namespace whet::bench {
namespace {

// The mean over a batch that is long enough for the clock.
double batch_milliseconds(const Work& work, std::span<const Plane> frames, std::size_t& next) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kShortestBatch(15);
  const std::size_t first = next;
  std::chrono::duration<double, std::milli> taken{};
  for (const auto began = Clock::now(); taken < kShortestBatch; taken = Clock::now() - began) {
    work(frames[next++ % frames.size()]);
  }
  return taken.count() / static_cast<double>(next - first);
}

double status_megabytes(std::string_view field) {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (double kibibytes = 0; word == field && status >> kibibytes) return kibibytes * 1024 / 1e6;
  }
  throw Error("/proc/self/status has no {}", field);
}

}  // namespace

std::vector<Plane> make_frames(int width, int height, int count, double moving_share) {
  cv::setNumThreads(0);
  const Plane scene = test::scene_picture(width, height).quantised(8);
  cv::Mat soft;
  cv::GaussianBlur(as_mat(scene), soft, {}, 1.2);
  cv::RNG random(1);
  cv::Mat noise(height, width, CV_32F);
  const cv::Size moving = cv::Size2d(soft.size()) * std::sqrt(moving_share);
  const cv::Rect person({(width - moving.width) / 2, height - moving.height}, moving);
  cv::Mat view, moved;
  std::vector<Plane> frames;
  for (int frame = 0; frame < count; ++frame) {
    // It comes back to its start, so that the frames can go round.
    const double angle = 2 * std::numbers::pi * frame / count, radius = 0.4 * count;
    const cv::Matx23d shift(1, 0, radius * std::sin(angle), 0, 1, radius * (1 - std::cos(angle)));
    soft.copyTo(view);
    if (moving_share > 0) {
      cv::warpAffine(soft(person), moved, shift, moving, cv::INTER_CUBIC, cv::BORDER_REFLECT);
      moved.copyTo(view(person));
    }
    random.fill(noise, cv::RNG::NORMAL, 0, 2);
    cv::add(view, noise, as_mat(frames.emplace_back(scene.format())), cv::noArray(), CV_8U);
  }
  return frames;
}

std::vector<double> race(const std::vector<Entrant>& entrants, std::span<const Plane> frames) {
  constexpr int kRounds = 32;
  constexpr int kWarmUp = 2;  // a first frame has no earlier one to be merged with
  const std::string answer = in_own_process([&] {
    std::vector<Work> works;
    works.reserve(entrants.size());
    for (const Entrant& entrant : entrants) works.push_back(entrant.contender(frames[0].format()));
    std::vector<std::array<double, kRounds>> times(entrants.size());
    std::vector<std::size_t> next(entrants.size());
    for (int round = 0; round < kRounds; ++round) {
      for (std::size_t i = 0; i < entrants.size(); ++i) {
        set_thread_count(entrants[i].threads);
        times[i][round] = batch_milliseconds(works[i], frames, next[i]);
      }
    }
    // Other machines on the host only ever add time, and by up to a half.
    std::string quickest;
    for (const auto& rounds : times)
      quickest += fmt::format("{} ", std::ranges::min(std::span(rounds).subspan(kWarmUp)));
    return quickest;
  });
  std::vector<double> milliseconds;
  for (const std::string_view word : split(trimmed(answer), ' ')) milliseconds.push_back(parse_number(word).value());
  return milliseconds;
}

double peak_megabytes(const Contender& contender, std::span<const Plane> frames) {
  const std::string answer = in_own_process([&] {
    set_thread_count(1);
    // Freed memory that is still resident would be used again unnoticed, and the parent's peak is not ours.
    constexpr int kMostIdlePlanes = 32;
    std::vector<Plane> drained_pool(kMostIdlePlanes);
    for (Plane& plane : drained_pool) plane = Plane(frames[0].format());
    malloc_trim(0);
    if (!(std::ofstream("/proc/self/clear_refs") << "5" << std::flush)) throw Error("cannot reset the peak of memory");
    const auto peak_without_code = [] { return status_megabytes("VmHWM:") - status_megabytes("RssFile:"); };
    const double before = peak_without_code();
    const Work work = contender(frames[0].format());
    // What is kept of a still background is not there at first.
    for (std::size_t i = 0; i < 4 * frames.size(); ++i) work(frames[i % frames.size()]);
    return fmt::format("{}", peak_without_code() - before);
  });
  return parse_number(answer).value();
}

std::string in_own_process(const std::function<std::string()>& ask) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw Error("cannot make a pipe");
  const pid_t child = fork();
  if (child == 0) {
    std::string answer;
    bool failed = false;
    try {
      answer = ask();
    } catch (const std::exception& error) {
      answer = error.what();
      failed = true;
    }
    _exit(write(ends[1], answer.data(), answer.size()) != std::ssize(answer) || failed ? 1 : 0);
  }
  close(ends[1]);
  std::string answer;
  for (char c = 0; read(ends[0], &c, 1) == 1;) answer += c;
  close(ends[0]);
  if (int status = 0; child < 0 || waitpid(child, &status, 0) != child || status != 0) {
    throw Error("a measurement failed: {}", answer.empty() ? "its process died" : answer);
  }
  return answer;
}

}  // namespace whet::bench
