// The chain being edited, with its strength, its history and the chain pinned for comparison.
#pragma once

#include <QElapsedTimer>
#include <optional>
#include <vector>

#include "filters/chain.h"
#include "ui/model/events.h"

namespace whet::ui {

const Parameter& percent_strength_parameter();

// The preset that a chain was taken or edited from. Several may have one chain, so the chain alone cannot tell.
struct Origin {
  std::string name;  // empty for none
  bool own = false;  // the user's, and not built in

  bool operator==(const Origin&) const = default;
};

class ChainDocument {
 public:
  explicit ChainDocument(Events& events) : events_(events) {}
  // What it starts from, which cannot be undone.
  void begin_with(Chain chain, double strength, Origin origin);

  const Chain& chain() const { return now_.chain; }
  const std::optional<Chain>& pinned() const { return now_.pinned; }
  double strength() const { return now_.strength; }
  double pinned_strength() const { return now_.pinned_strength; }
  // The chains that are run: each at its strength, and cropped.
  Chain applied() const { return cropped(applied_to_any_input()); }
  Chain applied_to_any_input() const { return with_strength(chain(), strength()); }
  std::optional<Chain> applied_pinned() const;
  Chain cropped(Chain chain) const;
  // An applied chain as the preview runs it: not upscaled, while a crop is being drawn.
  Chain previewed(const Chain& chain) const;
  std::size_t place_in_applied(std::size_t stage) const;

  // A change that is not allowed is reported, and the chain stays as it was.
  void replace(Chain chain, const Origin& origin = {});
  // Changes with one `gesture` in quick succession, as from a slider, are undone together.
  void revise(const std::function<void(Chain&)>& change, const std::string& gesture = {});
  void add(const FilterSpec& filter);
  void remove(std::size_t stage);
  void swap_stages(std::size_t first, std::size_t second);
  void set_bypassed(std::size_t stage, bool bypassed);
  void set_value(std::size_t stage, std::string_view parameter, std::string_view text);
  // A chain with nothing to strengthen is at 0%. Raising that turns a bypassed filter on, or adds the usual one.
  double strength_in_percent() const;
  void set_strength_in_percent(std::string_view text);

  const Origin& origin() const { return now_.origin; }
  const Origin& pinned_origin() const { return now_.pinned_origin; }
  void set_origin(const Origin& origin);

  // The crop that is drawn on the picture, in the pixels of the chain's result before it is upscaled. It belongs to
  // the input, so presets neither hold nor remove it. It goes when the chain changes that size.
  const std::optional<Rect>& crop() const { return now_.crop; }
  void set_crop(const std::optional<Rect>& crop);
  // Also from the history.
  void forget_crop();
  // Meanwhile the picture is whole.
  bool drawing_crop() const { return drawing_crop_; }
  void set_drawing_crop(bool drawing);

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
    Origin origin;
    Origin pinned_origin;
    std::optional<Rect> crop;

    bool operator==(const Version&) const = default;
  };

  void edit(const std::function<void(Version&)>& change, const std::string& gesture = {});
  void travel(std::vector<Version>& from, std::vector<Version>& to);
  void announce();

  Events& events_;
  Version now_;
  std::vector<Version> past_;
  std::vector<Version> future_;
  bool drawing_crop_ = false;
  std::string gesture_;
  QElapsedTimer since_gesture_;
};

}  // namespace whet::ui
