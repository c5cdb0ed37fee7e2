#include "convolve/reshuffle/plan.h"

#include <algorithm>
#include <cmath>
#include <compare>
#include <iterator>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "convolve/reshuffle/link_sets.h"
#include "core/aligned.h"

namespace whet {
namespace {

// Costs in aligned loads. A load of samples straddles two cache lines.
constexpr int kSampleCost = 2;
constexpr int kRunCost = 1;
constexpr int kKeepingCost = 5;
constexpr int kMultiplyingCost = 4;

// For each frame. More runs would push the busy rows out of the nearest caches.
constexpr std::size_t kMostRuns = 40;
// Layering repeats every link in each layer below its own.
constexpr std::size_t kMostLayers = 64;
// Far below one code value, and on the way to the denormals that processors are slow at.
constexpr double kLeastWeight = 1e-20;

// Neighbouring columns of the kernel. Shorter spans sort first.
struct Span {
  int length = 0;
  int column = 0;
  int bank = 0;  // whose samples and runs: each frame has its own, unless the plan is for single input

  auto operator<=>(const Span&) const = default;
};

struct RowSpan {
  int input = 0;  // among the frames that have links
  int row = 0;
  Span span;
};

bool is_own_mirror_image(const Kernel& kernel) {
  for (auto row = kernel.taps.begin(); row != kernel.taps.end(); row += kernel.width) {
    if (!std::equal(row, row + kernel.width / 2, std::make_reverse_iterator(row + kernel.width))) return false;
  }
  return true;
}

std::vector<int> linked_frames(const std::vector<LinkSet>& sets) {
  std::set<int> frames;
  for (const LinkSet& set : sets) {
    for (const Link link : set.links) frames.insert(link.frame);
  }
  return {frames.begin(), frames.end()};
}

// Folding adds each column to its mirror image once, as a run, and leaves half a kernel to plan.
enum class Folding : std::uint8_t { kNone, kMirrored };

class Planner {
 public:
  Planner(const Kernel& kernel, std::vector<LinkSet> sets, Folding folding, const ReshufflePlanOptions& options)
      : plan_{.kernel_width = kernel.width,
              .kernel_height = kernel.height,
              .narrow = options.narrow_taps > 0,
              .frames = linked_frames(sets)},
        single_input_(options.single_input),
        banks_(single_input_ ? 1 : std::max(1, static_cast<int>(plan_.frames.size()))),
        lanes_(static_cast<int>(kVectorBytes / (plan_.narrow ? sizeof(std::uint16_t) : sizeof(float)))),
        most_taps_(plan_.narrow ? options.narrow_taps : std::numeric_limits<int>::max()),
        pairs_(folding == Folding::kMirrored ? kernel.width / 2 : 0),
        longest_(options.sum_runs ? most_taps_ / (pairs_ > 0 ? 2 : 1) : 1),
        kept_(static_cast<std::size_t>(banks_) * kernel.width) {
    plan_.sample_sheets = std::max(1, round_up(kernel.width - 1, lanes_) / lanes_);
    plan_.first_run_sheet = banks_ * plan_.sample_sheets;
    // Whole pages and a bit more put each sheet's busy rows in other cache sets than its neighbour's.
    const int rows = round_up(kTallestReshuffleTile + 2 * (kernel.height + kReshuffleBlockRows), 32) + 13;
    plan_.sheet_lanes = rows * 2 * lanes_;
    for (LinkSet& set : sets) std::erase_if(set.links, [&](Link link) { return link.column >= kernel.width - pairs_; });
    keep_runs(sets);
    for (const LinkSet& set : sets) add_groups(set);
    // Then each frame is worked on while it is in the nearest cache.
    std::ranges::stable_sort(plan_.groups, {}, &ReshufflePlan::Group::input);
  }

  int cost() const { return cost_; }
  ReshufflePlan take() { return std::move(plan_); }

 private:
  struct Piece {
    int length = 0;
    int taps = 0;
    int place = 0;
  };
  struct Cover {
    int cost = 0;
    std::vector<Piece> pieces;
  };

  std::vector<RowSpan> spans_of(const LinkSet& set) const {
    std::vector<RowSpan> spans;
    for (const Link link : set.links) {
      const int input = static_cast<int>(std::ranges::find(plan_.frames, link.frame) - plan_.frames.begin());
      RowSpan* last = spans.empty() ? nullptr : &spans.back();
      if (last != nullptr && last->input == input && last->row == link.row &&
          last->span.column + last->span.length == link.column && last->span.length < longest_) {
        ++last->span.length;
      } else {
        spans.push_back({.input = input,
                         .row = link.row,
                         .span = {.length = 1, .column = link.column, .bank = single_input_ ? 0 : input}});
      }
    }
    return spans;
  }

  int sample_place(int bank, int column) const {
    const int sheet = std::min(column / lanes_, plan_.sample_sheets - 1);
    return (bank * plan_.sample_sheets + sheet) * plan_.sheet_lanes + column - sheet * lanes_;
  }
  int run_place(int run) const { return (plan_.first_run_sheet + run / 2) * plan_.sheet_lanes + run % 2 * lanes_; }

  Piece single(int bank, int column) const {
    return column < pairs_ ? Piece{.length = 1, .taps = 2, .place = run_place(bank * pairs_ + column)}
                           : Piece{.length = 1, .taps = 1, .place = sample_place(bank, column)};
  }

  int kept_index(Span span) const { return span.bank * plan_.kernel_width + span.column; }

  // The cheapest way to add up a span from samples and kept runs.
  Cover cover(Span span) const {
    std::vector<int> costs(span.length + 1);
    std::vector<Piece> firsts(span.length);
    for (int at = span.length - 1; at >= 0; --at) {
      costs[at] = (span.column + at < pairs_ ? kRunCost : kSampleCost) + costs[at + 1];
      firsts[at] = single(span.bank, span.column + at);
      for (const Piece run : kept_[kept_index(span) + at]) {
        if (at + run.length > span.length || kRunCost + costs[at + run.length] >= costs[at]) continue;
        costs[at] = kRunCost + costs[at + run.length];
        firsts[at] = run;
      }
    }
    Cover result{.cost = costs[0]};
    for (int at = 0; at < span.length; at += firsts[at].length) result.pieces.push_back(firsts[at]);
    return result;
  }

  // Short runs come first, so that longer ones can be made from them. If too many pay, only the best are kept.
  void keep_runs(const std::vector<LinkSet>& sets) {
    std::map<Span, int> uses;
    for (const LinkSet& set : sets) {
      for (const RowSpan& used : spans_of(set)) ++uses[used.span];
    }
    for (int least_saving = 0; !try_keeping(uses, least_saving);) least_saving = 2 * least_saving + 2;
  }

  bool try_keeping(const std::map<Span, int>& uses, int least_saving) {
    cost_ = 0;
    plan_.runs.clear();
    for (std::vector<Piece>& runs : kept_) runs.clear();
    for (int bank = 0; bank < banks_; ++bank) {
      for (int column = 0; column < pairs_; ++column) {
        plan_.runs.push_back(
            {.place = single(bank, column).place,
             .pieces = {sample_place(bank, column), sample_place(bank, plan_.kernel_width - 1 - column)}});
        cost_ += 2 * kSampleCost + kKeepingCost;
      }
    }
    for (const auto& [span, count] : uses) {
      const Cover sum = cover(span);
      if (count * (sum.cost - kRunCost) - sum.cost - kKeepingCost <= least_saving) continue;
      if (plan_.runs.size() == banks_ * kMostRuns) return false;
      ReshufflePlan::Run run{.place = run_place(static_cast<int>(plan_.runs.size()))};
      Piece whole{.length = span.length, .place = run.place};
      for (const Piece piece : sum.pieces) {
        run.pieces.push_back(piece.place);
        whole.taps += piece.taps;
      }
      kept_[kept_index(span)].push_back(whole);
      plan_.runs.push_back(std::move(run));
      cost_ += sum.cost + kKeepingCost;
    }
    return true;
  }

  // A set becomes several groups if its sum could overflow a lane, or for each input that is multiplied.
  void add_groups(const LinkSet& set) {
    int room = 0;
    for (const auto& [input, row, span] : spans_of(set)) {
      const Cover sum = cover(span);
      cost_ += sum.cost;
      for (const Piece piece : sum.pieces) {
        if (piece.taps > room || (single_input_ && input != plan_.groups.back().input)) {
          plan_.groups.push_back({.weight = static_cast<float>(set.coefficient), .input = input});
          cost_ += kMultiplyingCost;
          room = most_taps_;
        }
        plan_.groups.back().links.push_back(row * 2 * lanes_ + piece.place);
        room -= piece.taps;
      }
    }
  }

  ReshufflePlan plan_;
  bool single_input_;
  int banks_;
  int lanes_;
  int most_taps_;
  int pairs_;  // the columns that are folded
  int longest_;
  std::vector<std::vector<Piece>> kept_;  // by bank, then by first column
  int cost_ = 0;
};

std::vector<LinkSet> weighted(std::vector<LinkSet> sets, const Kernel& kernel, const ReshuffleTerms& terms) {
  for (LinkSet& set : sets) set.coefficient *= terms.response;
  const std::vector<Link> centre{{.row = kernel.height / 2, .column = kernel.width / 2}};
  auto own = std::ranges::find(sets, centre, &LinkSet::links);
  if (own == sets.end()) own = sets.insert(own, {.links = centre});
  own->coefficient += terms.picture;
  std::erase_if(sets, [](const LinkSet& set) { return std::abs(set.coefficient) < kLeastWeight; });
  return sets;
}

}  // namespace

int ReshufflePlan::additions() const {
  std::size_t count = 0;
  for (const Run& run : runs) count += run.pieces.size() - 1;
  for (const Group& group : groups) count += group.links.size();
  return static_cast<int>(count);
}

ReshufflePlan plan_reshuffle(const Kernel& kernel, const ReshuffleTerms& terms, const ReshufflePlanOptions& options) {
  const std::vector<LinkSet> sets = link_sets(kernel);
  Planner best(kernel, weighted(sets, kernel, terms), Folding::kNone, options);
  if (!options.sum_runs) return best.take();
  const auto consider = [&](const std::vector<LinkSet>& candidate, Folding folding) {
    Planner planner(kernel, weighted(candidate, kernel, terms), folding, options);
    if (planner.cost() < best.cost()) best = std::move(planner);
  };
  const bool folds = std::cmp_less_equal(kernel.width / 2, kMostRuns) && is_own_mirror_image(kernel);
  if (folds) consider(sets, Folding::kMirrored);
  if (sets.size() <= kMostLayers) {
    const std::vector<LinkSet> layers = layered_link_sets(kernel);
    consider(layers, Folding::kNone);
    if (folds) consider(layers, Folding::kMirrored);
  }
  return best.take();
}

}  // namespace whet
