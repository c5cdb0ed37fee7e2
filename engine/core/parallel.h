// Splits work across cores. Nothing else in the project names oneTBB.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

namespace whet {

// For decoding, filtering and encoding alike. 0 means all cores. Set it while no work is running.
void set_thread_count(int count);
int thread_count();

// Calls work(index, worker) for each index below `count`, and passes on an exception. Each worker starts on a run of
// neighbouring indices, so that it keeps to its own part of a picture, and then helps the others to finish.
void share_out(int count, int workers, const std::function<void(int, int)>& work);

// Calls body(index, scratch) for each index below `count`. No two calls hold the same scratch at
// once; keep the vector between frames, and its buffers are kept too.
template <typename Scratch, typename Body>
void parallel_for(int count, std::vector<Scratch>& scratch, const Body& body) {
  const int workers = std::min(count, thread_count());
  if (std::ssize(scratch) < workers) scratch.resize(workers);
  share_out(count, workers, [&](int index, int worker) { body(index, scratch[worker]); });
}

// Calls body(index) for each index below `count`.
template <typename Body>
void parallel_for(int count, const Body& body) {
  share_out(count, std::min(count, thread_count()), [&](int index, int /*worker*/) { body(index); });
}

// Bands that cover `height` rows. Each thread's share is one long band and two short ones, which a quicker core can
// take over. As they follow the thread count, they suit only work whose result does not depend on where they are cut.
class RowBands {
 public:
  // `overlap` is what starting a band costs, in rows. Where that is much, a share stays whole.
  explicit RowBands(int height, int overlap = 0);

  int count() const { return shares_ * pieces_; }
  int top(int band) const;

 private:
  int height_;
  int shares_;
  int pieces_;
};

// Calls body(top, bottom) on each of the RowBands.
template <typename Body>
void parallel_rows(int height, const Body& body) {
  const RowBands bands(height);
  parallel_for(bands.count(), [&](int band) { body(bands.top(band), bands.top(band + 1)); });
}

// Calls body(top, bottom, scratch) on each of the bands.
template <typename Scratch, typename Body>
void parallel_rows(const RowBands& bands, std::vector<Scratch>& scratch, const Body& body) {
  parallel_for(bands.count(), scratch,
               [&](int band, Scratch& own) { body(bands.top(band), bands.top(band + 1), own); });
}

}  // namespace whet
