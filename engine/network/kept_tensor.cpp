#include "network/kept_tensor.h"

#include <algorithm>

namespace whet::network {

void KeptTensor::start(const Graph& graph, int node, int width, int height) {
  node_ = node;
  level_ = graph.nodes[node].level;
  pairs_ = graph.nodes[node].pairs();
  area_.clear(width, height);
  const int rows = height >> level_;
  lines_.resize(width >> level_, rows * pairs_, 0);
  stored_.start(rows);
}

void KeptTensor::exchange(int y, Span needed, TensorRow row) {
  const bool stores = stored_.claim(y);
  for (int pair = 0; pair < pairs_; ++pair) {
    std::int32_t *kept = lines_.row(y * pairs_ + pair), *line = row.line(pair);
    const auto fill = [&](int from, int to) {
      from = std::max(from, needed.left >> level_);
      std::copy(kept + from, kept + std::max(from, std::min(to, needed.right >> level_)), line + from);
    };
    int done = 0;
    for (const Span& span : area_.row((y << level_) / Area::kBlock)) {
      const int left = span.left >> level_, right = span.right >> level_;
      fill(done, left);
      if (stores) std::copy(line + left, line + right, kept + left);
      done = right;
    }
    fill(done, lines_.width());
  }
}

void KeptTensor::fetch_ahead(int y, Span needed, Lookahead& lookahead) const {
  for (int line = y * pairs_; line < std::min((y + 1) * pairs_, lines_.height()); ++line) {
    lookahead.add(lines_.row(line) + (needed.left >> level_), needed.width() >> level_);
  }
}

}  // namespace whet::network
