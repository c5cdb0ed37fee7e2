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

void Area::columns_near(int top, int bottom, int reach, int least_gap, std::vector<Span>& columns) const {
  columns.clear();
  const int last = std::min((bottom + reach - 1) / kBlock, static_cast<int>(rows_.size()) - 1);
  for (int y = std::max(top - reach, 0) / kBlock; y <= last; ++y) {
    for (const Span& span : rows_[y]) {
      columns.push_back({std::max(span.left - reach, 0) / kBlock * kBlock, std::min(span.right + reach, width_)});
    }
  }
  std::ranges::sort(columns, {}, &Span::left);
  std::size_t kept = 0;
  for (const Span span : columns) {
    if (kept > 0 && span.left < columns[kept - 1].right + least_gap) {
      columns[kept - 1].right = std::max(columns[kept - 1].right, span.right);
    } else {
      columns[kept++] = span;
    }
  }
  columns.resize(kept);
}

}  // namespace whet::network
