#include "restore/network.h"

#include <algorithm>
#include <limits>
#include <ranges>
#include <span>

#include "restore/layers.h"
#include "restore/network_ends.h"

namespace whet::restore {
namespace {

static_assert(Grid<std::int32_t>::kLeastSide >= kOverrun);

struct Rows {
  int first = 0;
  int last = 0;
};

// The rows of a source that `node` reads when it starts on row `y`.
Rows rows_read(const Model& model, const Node& node, const Source& source, int y) {
  const int level = model.nodes[source.node].level;
  if (level < node.level) return {2 * y, 2 * y + 1};
  if (level > node.level) return {y / 2, y / 2};
  return source.wide ? Rows{y - 1, y + 2} : Rows{y, node.wide() ? y + 1 : y};
}

// Computes rows in the order in which they are needed.
class Schedule {
 public:
  // `height` is the picture's.
  Schedule(const Model& model, std::span<Network::Ring> rings, int height)
      : model_(model), rings_(rings), height_(height) {}

  // Starts each node where row `top` of the last needs it to.
  void start(int top) {
    constexpr int kUnused = std::numeric_limits<int>::max();
    for (Network::Ring& ring : rings_) ring.next = kUnused;
    rings_.back().next = top;
    for (int index = static_cast<int>(rings_.size()) - 1; index >= 0; --index) {
      if (rings_[index].next == kUnused) continue;
      if (model_.nodes[index].wide()) rings_[index].next &= ~1;
      for (const Source& source : model_.nodes[index].sources) {
        const int first = rows_read(model_, model_.nodes[index], source, rings_[index].next).first;
        rings_[source.node].next = std::min(rings_[source.node].next, std::max(first, existing(source.node).first));
      }
    }
  }

  // Other rows are zero. The picture itself is continued by a row.
  Rows existing(int index) const {
    const Node& node = model_.nodes[index];
    const int beyond = node.operation == Operation::kInput && node.level == 1 ? 1 : 0;
    return {-beyond, (height_ >> node.level) - 1 + beyond};
  }

  // Calls compute(node, row) until the node has row `y`.
  template <typename Compute>
  void advance(int index, int y, const Compute& compute) {
    const Node& node = model_.nodes[index];
    for (int& next = rings_[index].next; next <= std::min(y, existing(index).last); next += node.wide() ? 2 : 1) {
      for (const Source& source : node.sources)
        advance(source.node, rows_read(model_, node, source, next).last, compute);
      compute(index, next);
    }
  }

 private:
  const Model& model_;
  std::span<Network::Ring> rings_;
  int height_;
};

// Rehearses the schedule from every kind of start, to see how far each node runs ahead of its readers.
std::vector<Network::Ring> plan_rings(const Model& model) {
  constexpr int kHeight = 1024;
  constexpr int kStarts = 64;
  std::vector<Network::Ring> rings(model.nodes.size(), {.rows = 2});
  for (const int top : std::views::iota(0, kStarts)) {
    Schedule schedule(model, rings, kHeight);
    schedule.start(top);
    schedule.advance(static_cast<int>(rings.size()) - 1, top + 64, [&](int index, int y) {
      for (const Source& source : model.nodes[index].sources) {
        const int oldest = rows_read(model, model.nodes[index], source, y).first;
        Network::Ring& ring = rings[source.node];
        ring.rows = std::max(ring.rows, ring.next - oldest);
      }
    });
  }
  return rings;
}

class Band {
 public:
  Band(const Model& model, const RunningMean& frames, const Steering& steering, Network::Workspace& work)
      : model_(model),
        frames_(frames),
        steering_(steering),
        work_(work),
        schedule_(model, work.rings, frames.mean().luma().height()) {}

  TensorRow output(int y) {
    const int last = static_cast<int>(model_.nodes.size()) - 1;
    schedule_.advance(last, y, [this](int index, int row) { compute(index, row); });
    return row_of(last, y);
  }

 private:
  TensorRow row_of(int index, int y) const {
    const Rows existing = schedule_.existing(index);
    if (model_.nodes[index].mirrored) y = y < existing.first ? y + 2 : y > existing.last ? y - 2 : y;
    Network::Ring& ring = work_.rings[index];
    const int slot = y < existing.first || y > existing.last ? ring.rows : (y + 1) % ring.rows;
    return {ring.lines.row(slot * model_.nodes[index].pairs), ring.lines.stride()};
  }

  // Gathers row `y` of the wide sources, or of the others.
  Lines lines_of(const Node& node, bool wide, int y, std::vector<const std::int32_t*>& lines) const {
    lines.clear();
    for (const Source& source : node.sources) {
      if (source.wide != wide) continue;
      const TensorRow row = row_of(source.node, y);
      for (int pair = 0; pair < model_.nodes[source.node].pairs; ++pair) lines.push_back(row.line(pair));
    }
    return lines;
  }

  void convolve_rows(int index, int y, int width) {
    const Node& node = model_.nodes[index];
    if (!node.wide()) {
      convolve(node, lines_of(node, false, y, work_.lines[0]), width, row_of(index, y));
      return;
    }
    WideInput in;
    for (int row = 0; row < 4; ++row) in.wide[row] = lines_of(node, true, y - 1 + row, work_.lines[row]);
    for (int row = 0; row < 2; ++row) in.others[row] = lines_of(node, false, y + row, work_.lines[4 + row]);
    convolve_wide(node, in, width, work_.scratch, {row_of(index, y), row_of(index, y + 1)});
  }

  void fetch_ahead(int newest) {
    constexpr int kAhead = 4;  // within the pictures' margins
    const int y = newest + kAhead;
    for (const Picture* picture : {&frames_.mean(), &frames_.frame()}) {
      for (const auto& [plane, row] : {std::pair(0, 2 * y), {0, 2 * y + 1}, {1, y}, {2, y}}) {
        work_.scratch.lookahead.add(picture->planes[plane].row(row), picture->planes[plane].width());
      }
    }
  }

  void compute(int index, int y) {
    const Node& node = model_.nodes[index];
    const int width = work_.rings[index].lines.width();
    const TensorRow out = row_of(index, y);
    const auto source = [&](int which, int row) { return row_of(node.sources[which].node, row); };
    switch (node.operation) {
      case Operation::kInput:
        if (index == kMeanLuma) fetch_ahead(y);
        read_input(static_cast<Input>(index), frames_, steering_, y, width, out);
        if (node.level == 1) return;
        break;
      case Operation::kConvolve:
        convolve_rows(index, y, width);
        break;
      case Operation::kFold:
        fold(node, source(0, 2 * y), source(0, 2 * y + 1), width, out);
        break;
      case Operation::kGate:
        gate(node, source(0, y), source(1, y), width, out);
        break;
      case Operation::kMix:
        mix(node, source(0, y), source(1, y / 2), source(2, y / 2), y % 2 == 1, width, out);
        break;
    }
    for (int row = y; row <= (node.wide() ? y + 1 : y); ++row) {
      const TensorRow written = row_of(index, row);
      for (int pair = 0; pair < node.pairs; ++pair) {
        std::int32_t* line = written.line(pair);
        line[-1] = node.mirrored ? line[1] : 0;
        line[width] = node.mirrored ? line[width - 2] : 0;
      }
    }
  }

  const Model& model_;
  const RunningMean& frames_;
  const Steering& steering_;
  Network::Workspace& work_;
  Schedule schedule_;
};

}  // namespace

void Network::start(const Model& model, const RunningMean& frames, int top) {
  if (model_ != &model) work_.rings = plan_rings(model);
  model_ = &model;
  work_.scratch.lookahead.clear();
  const Picture& mean = frames.mean();
  for (std::size_t index = 0; index < model.nodes.size(); ++index) {
    const Node& node = model.nodes[index];
    Ring& ring = work_.rings[index];
    ring.lines.resize(mean.luma().width() >> node.level, (ring.rows + 1) * node.pairs, 0);
  }
  Schedule(model, work_.rings, mean.luma().height()).start(top);
}

void Network::write_row(const RunningMean& frames, const Steering& steering, int y, RestoredRows& restored) {
  add_output(Band(*model_, frames, steering, work_).output(y), frames.mean(), y, restored);
}

}  // namespace whet::restore
