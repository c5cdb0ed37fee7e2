#include "network/area.h"

#include <algorithm>

namespace whet::network {

void Area::clear(int width, int height) {
  width_ = width;
  rows_.resize(height / kBlock);
  for (std::vector<Span>& spans : rows_) spans.clear();
}

void Area::add(int block_row, Span span) {
  std::vector<Span>& spans = rows_[block_row];
  if (!spans.empty() && spans.back().right == span.left) {
    spans.back().right = span.right;
  } else {
    spans.push_back(span);
  }
}

void Area::append_near(BlockRows rows, int reach, std::vector<Span>& columns) const {
  const int last = std::min(rows.second, static_cast<int>(rows_.size()) - 1);
  for (int y = rows.first; y <= last; ++y) {
    for (const Span& span : rows_[y]) {
      columns.push_back({std::max(span.left - reach, 0) / kBlock * kBlock, std::min(span.right + reach, width_)});
    }
  }
}

void join(std::vector<Span>& spans, int least_gap) {
  std::ranges::sort(spans, {}, &Span::left);
  std::size_t kept = 0;
  for (const Span span : spans) {
    if (kept > 0 && span.left < spans[kept - 1].right + least_gap) {
      spans[kept - 1].right = std::max(spans[kept - 1].right, span.right);
    } else {
      spans[kept++] = span;
    }
  }
  spans.resize(kept);
}

}  // namespace whet::network
