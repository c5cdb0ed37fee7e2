// The chain being edited, with its strength, its history and the chain pinned for comparison.
#pragma once

#include <QElapsedTimer>
#include <optional>
#include <vector>

#include "filters/chain.h"
#include "ui/model/events.h"

namespace whet::ui {

const Parameter& percent_strength_parameter();

class ChainDocument {
 public:
  ChainDocument(Events& events, Chain chain, double strength)
      : events_(events), now_{.chain = std::move(chain), .strength = strength} {}

  const Chain& chain() const { return now_.chain; }
  const std::optional<Chain>& pinned() const { return now_.pinned; }
  double strength() const { return now_.strength; }
  double pinned_strength() const { return now_.pinned_strength; }
  // The chains that are run: each at its strength.
  Chain applied() const { return with_strength(chain(), strength()); }
  std::optional<Chain> applied_pinned() const;

  // A change that is not allowed is reported, and the chain stays as it was.
  void replace(Chain chain);
  void add(const FilterSpec& filter);
  void remove(std::size_t stage);
  void swap_stages(std::size_t first, std::size_t second);
  void set_bypassed(std::size_t stage, bool bypassed);
  // Changes to one parameter in quick succession, as from a slider, are undone together.
  void set_value(std::size_t stage, std::string_view parameter, std::string_view text);
  // A chain with nothing to strengthen is at 0%. Raising that turns a bypassed filter on, or adds the usual one.
  double strength_in_percent() const;
  void set_strength_in_percent(std::string_view text);

  void set_pinned(bool pinned);
  void swap_with_pinned();

  bool can_undo() const { return !past_.empty(); }
  bool can_redo() const { return !future_.empty(); }
  void undo() { travel(past_, future_); }
  void redo() { travel(future_, past_); }

  Signal<> edited;

 private:
  struct Version {
    Chain chain;
    double strength = 1;
    std::optional<Chain> pinned;
    double pinned_strength = 1;

    bool operator==(const Version&) const = default;
  };

  void edit(const std::function<void(Version&)>& change, const std::string& gesture = {});
  void travel(std::vector<Version>& from, std::vector<Version>& to);
  void announce();

  Events& events_;
  Version now_;
  std::vector<Version> past_;
  std::vector<Version> future_;
  std::string gesture_;
  QElapsedTimer since_gesture_;
};

}  // namespace whet::ui
