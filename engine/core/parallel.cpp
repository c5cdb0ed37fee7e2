#include "core/parallel.h"

#include <tbb/info.h>

#include <array>
#include <atomic>
#include <limits>
#include <utility>

#include "core/aligned.h"
#include "core/buffer_pool.h"
#include "core/thread_limit.h"

#if defined(__SANITIZE_THREAD__)
#include <future>
#else
#include <tbb/parallel_for.h>
#endif

namespace whet {
namespace {

std::atomic<int>& chosen_count() {
  static std::atomic<int> count = 0;
  return count;
}

thread_local int limit_on_this_thread = std::numeric_limits<int>::max();

// On a cache line of its own.
struct alignas(kVectorBytes) Share {
  std::atomic<int> next = 0;
  int end = 0;
};

void run_workers(int workers, const std::function<void(int)>& work) {
#if defined(__SANITIZE_THREAD__)
  // The thread sanitizer cannot see the synchronisation inside a packaged oneTBB.
  std::vector<std::future<void>> others;
  for (int worker = 1; worker < workers; ++worker) others.push_back(std::async(std::launch::async, work, worker));
  work(0);
  for (auto& other : others) other.get();
#else
  tbb::parallel_for(0, workers, work, tbb::simple_partitioner());
#endif
}

}  // namespace

void set_thread_count(int count) { chosen_count() = count; }

int thread_count() {
  static const int cores = tbb::info::default_concurrency();
  const int count = chosen_count();
  return std::min(count > 0 ? count : cores, limit_on_this_thread);
}

ThreadLimit::ThreadLimit(int most) : earlier_(std::exchange(limit_on_this_thread, most)) {}

ThreadLimit::~ThreadLimit() { limit_on_this_thread = earlier_; }

void share_out(int count, int workers, const std::function<void(int, int)>& work) {
  if (workers <= 1) {
    for (int index = 0; index < count; ++index) work(index, 0);
    return;
  }
  std::vector<Share> shares(workers);
  for (int worker = 0; worker < workers; ++worker) {
    shares[worker].next = static_cast<int>(std::int64_t{count} * worker / workers);
    shares[worker].end = static_cast<int>(std::int64_t{count} * (worker + 1) / workers);
  }
  run_workers(workers, [&, pool = BufferPool::in_use()](int worker) {
    const BufferPool::Use use(pool);
    for (int turn = 0; turn < workers; ++turn) {
      Share& share = shares[(worker + turn) % workers];
      for (int index = share.next++; index < share.end; index = share.next++) work(index, worker);
    }
  });
}

RowBands::RowBands(int height, int overlap) : height_(height) {
  constexpr int kFewestRows = 32;
  constexpr int kFewestRowsToSplit = 64;
  constexpr int kRowsToRepayOverlap = 32;
  shares_ = std::clamp(height / kFewestRows, 1, thread_count());
  const bool splits = shares_ > 1 && height / shares_ >= std::max(kFewestRowsToSplit, kRowsToRepayOverlap * overlap);
  pieces_ = splits ? 3 : 1;
}

int RowBands::top(int band) const {
  constexpr std::array kEighths{0, 6, 7};
  const std::int64_t eighths = 8 * (band / pieces_) + kEighths.at(band % pieces_);
  return static_cast<int>(eighths * height_ / (8 * shares_));
}

}  // namespace whet
