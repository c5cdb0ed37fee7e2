#include "ui/model/grid.h"

#include <QRegularExpression>
#include <algorithm>
#include <utility>

#include "core/error.h"
#include "pipeline/playback/close_up.h"

namespace whet::ui {

Grid::Grid(Events& events, Session& session, Viewing& viewing, ChainDocument& document, PresetShelf& presets)
    : events_(events), session_(session), viewing_(viewing), document_(document), presets_(presets) {
  document.edited.connect(&lifetime_, [this] {
    // A crop is drawn on one whole picture.
    if (document_.drawing_crop()) set_shown(false);
    refill();
  });
  presets.listed.connect(&lifetime_, [this] { refill(); });
  session.input_changed.connect(&lifetime_, [this] { has_zoomed_ = has_zoomed_ && session_.resuming(); });
  session.preview_changed.connect(&lifetime_, [this] {
    if (shown_ && !has_zoomed_) zoom_in_on_detail();
  });
}

void Grid::set_shown(bool shown) {
  if (std::exchange(shown_, shown) == shown) return;
  if (shown) document_.set_drawing_crop(false);
  if (shown && session_.preview()) zoom_in_on_detail();
  if (!shown && std::exchange(has_zoomed_, false) && was_fitted_) {
    viewing_.present([](Presentation& presentation) { presentation.viewport.zoom.reset(); });
  }
  announce();
}

void Grid::zoom_in_on_detail() {
  has_zoomed_ = true;
  was_fitted_ = !viewing_.presentation().viewport.zoom;
  if (!was_fitted_) return;
  viewing_.present([](Presentation& presentation) { presentation.viewport.zoom = 1; });
  const Viewport before = viewing_.presentation().viewport;
  events_.worker.run([this, before, frame = session_.preview()->original]() -> Task {
    return [this, before, spot = most_detailed_spot(frame, before.width / 3, before.height / 3)] {
      viewing_.present([&](Presentation& presentation) {
        Viewport& viewport = presentation.viewport;
        const bool moved =
            viewport.zoom != 1 || viewport.centre_x != before.centre_x || viewport.centre_y != before.centre_y;
        if (!shown_ || moved) return;
        viewport.centre_x = spot.x;
        viewport.centre_y = spot.y;
      });
    };
  });
}

std::optional<Dial> Grid::dial() const {
  const std::vector<Dial> dials = dials_of(document_.chain());
  const auto found = std::ranges::find(dials, subject_, &Dial::title);
  return found != dials.end() ? std::optional(*found) : std::nullopt;
}

void Grid::set_subject(const std::string& title) {
  if (std::exchange(subject_, title) == title) return;
  values_ = dial().value_or(Dial()).suggested;
  announce();
}

void Grid::set_values(const QString& typed) {
  static const QRegularExpression between_values(R"([\s,;%]+)");
  const std::optional<Dial> varied = dial();
  if (!varied) return;
  QStringList words = typed.toLower().split(between_values, Qt::SkipEmptyParts);
  words.removeDuplicates();
  try {
    if (words.empty() || std::cmp_greater(words.size(), kMostPanes))
      throw UsageError("give 1 to {} values", kMostPanes);
    std::vector<std::string> values;
    for (const QString& word : words) pane_for(*varied, values.emplace_back(word.toStdString()));
    values_ = std::move(values);
    events_.notice({.topic = "grid"});
  } catch (const UsageError& error) {
    events_.notice({.kind = Notice::Kind::kWarning, .text = as_sentence(error.what()), .topic = "grid"});
  }
  announce();
}

Grid::Pane Grid::pane_for(const Dial& dial, const std::string& value) const {
  Pane pane{.chain = document_.chain(), .strength = document_.strength()};
  const auto set = [&](Pane& target, const std::string& text) {
    if (dial.set) dial.set(target.chain, text);
    if (!dial.set) target.strength = std::get<double>(parse_value(*dial.parameter, text)) / 100;
  };
  set(pane, value);
  check_chain(pane.chain);
  // The value comes first, where a narrow pane still shows it, and is not said again in the rest.
  Pane rest = pane;
  if (dial.is_at_the_top) set(rest, "100");
  pane.name = fmt::format("{} {}{} · {}", dial.parameter->label, value, dial.is_at_the_top ? "%" : "",
                          presets_.name_of(rest.chain, rest.strength, document_.origin()));
  pane.chosen = pane.chain == document_.chain() && pane.strength == document_.strength();
  pane.choose = [this, dial, value] {
    if (dial.set) document_.revise([&](Chain& chain) { dial.set(chain, value); });
    if (!dial.set) document_.set_strength_in_percent(value);
  };
  return pane;
}

void Grid::list_presets() {
  const std::vector<PresetShelf::Entry>& entries = presets_.entries();
  const std::optional<std::size_t> basis = presets_.basis(document_.chain(), document_.origin());
  for (std::size_t index = 0; index < entries.size() && panes_.size() < kMostPanes; ++index) {
    if (!entries[index].problem.empty()) continue;
    const Chain chain = presets_.in_place_of_chain(entries[index].preset.chain);
    const double strength = document_.strength();
    panes_.push_back(
        {.name =
             entries[index].title().toStdString() + (strength == 1 ? "" : fmt::format(" at {:.0f}%", 100 * strength)),
         .chain = chain,
         .strength = strength,
         .chosen = chain == document_.chain() && (index == basis || entries[index].as_origin() == document_.origin()),
         .choose = [this, index] { presets_.apply(index); }});
  }
}

void Grid::refill() {
  panes_.clear();
  if (!shown_) return;
  const std::optional<Dial> varied = dial();
  if (!varied) {
    subject_.clear();
    values_.clear();
    list_presets();
    return;
  }
  for (const std::string& value : values_) {
    try {
      panes_.push_back(pane_for(*varied, value));
    } catch (const UsageError&) {
      // Another setting rules this value out, as a band's high end does a higher low end.
      continue;
    }
  }
}

void Grid::announce() {
  refill();
  changed();
  events_.changed();
}

void Grid::choose(std::size_t pane) {
  // Choosing fills the panes afresh, so the function is copied.
  if (pane < panes_.size()) std::function(panes_[pane].choose)();
}

void Grid::choose_next(int direction) {
  const auto count = std::ssize(panes_);
  const auto chosen = std::ranges::find_if(panes_, &Pane::chosen) - panes_.begin();
  if (count > 0) choose(chosen == count ? 0 : (chosen + direction + count) % count);
}

}  // namespace whet::ui
