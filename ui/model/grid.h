// The grid: the original beside every preset, or beside several values of one slider, to choose one from.
#pragma once

#include "ui/model/dials.h"
#include "ui/model/preset_shelf.h"
#include "ui/model/viewing.h"

namespace whet::ui {

class Grid {
 public:
  // With the original, they fill four rows of four.
  static constexpr std::size_t kMostPanes = 15;

  struct Pane {
    std::string name;
    Chain chain;
    double strength = 1;
    bool chosen = false;  // it is what the panel has now
    std::function<void()> choose;
  };

  Grid(Events& events, Session& session, Viewing& viewing, ChainDocument& document, PresetShelf& presets);

  bool shown() const { return shown_; }
  // It opens at 1:1 on some detail, unless the picture was zoomed already.
  void set_shown(bool shown);

  // The title of a dial; empty for the presets.
  const std::string& subject() const { return subject_; }
  void set_subject(const std::string& title);
  const std::vector<std::string>& values() const { return values_; }
  // Parted by commas, semicolons or spaces. Values that are not allowed are reported, and the old ones stay.
  void set_values(const QString& typed);

  // Those after the original; none while it is hidden.
  const std::vector<Pane>& panes() const { return panes_; }
  void choose(std::size_t pane);
  // The one after the chosen one, or before it.
  void choose_next(int direction);

  Signal<> changed;

 private:
  std::optional<Dial> dial() const;
  Pane pane_for(const Dial& dial, const std::string& value) const;
  void list_presets();
  void refill();
  void announce();
  void zoom_in_on_detail();

  Events& events_;
  Session& session_;
  Viewing& viewing_;
  ChainDocument& document_;
  PresetShelf& presets_;
  bool shown_ = false;
  bool has_zoomed_ = false;  // on this input, since it was shown
  bool was_fitted_ = false;  // before that
  std::string subject_;
  std::vector<std::string> values_;
  std::vector<Pane> panes_;
  QObject lifetime_;
};

}  // namespace whet::ui
