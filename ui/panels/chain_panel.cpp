#include "ui/panels/chain_panel.h"

#include <QApplication>
#include <QMenu>
#include <algorithm>

#include "ui/panels/adjustments.h"
#include "ui/panels/parameter_row.h"
#include "ui/panels/preset_gallery.h"
#include "ui/panels/readings_card.h"
#include "ui/panels/stage_card.h"

namespace whet::ui {

ChainPanel::ChainPanel(Workspace& workspace, const Actions& actions) : workspace_(workspace) {
  setAccessibleName("Filters");
  auto* content = new QWidget;
  auto* list = new QVBoxLayout(content);
  list->setContentsMargins({});
  list->setSpacing(8);
  fold_ = make_fold_button("Show the filters", actions["filters"]);
  list->addWidget(make_pinned_card(actions));
  list->addWidget(fold_);
  list->addWidget(make_filter_list(actions));
  list->addStretch();

  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(8);
  column->addLayout(make_preset_row(actions));
  strength_ = new ParameterRow(percent_strength_parameter(),
                               [this](const std::string& text) { workspace_.document.set_strength_in_percent(text); });
  column->addWidget(strength_);
  auto* upper = new QVBoxLayout(upper_);
  upper->setContentsMargins({});
  upper->setSpacing(8);
  upper->addWidget(new Adjustments(workspace, actions));
  upper->addWidget(new ReadingsCard(workspace, actions));
  list->insertWidget(0, upper_);
  scroller_ = make_scroller(content);
  column->addWidget(scroller_);

  report_soon_.setSingleShot(true);
  report_soon_.setInterval(300);
  connect(&report_soon_, &QTimer::timeout, this, [this] {
    for (StageCard* card : cards_) card->show_reports();
  });
  workspace.session.preview_changed.connect(this, [this] { take_reports(); });
  workspace.session.input_changed.connect(this, [this] {
    for (StageCard* card : cards_) card->clear_findings();
  });
  workspace.session.illustrated.connect(this, [this](const StageIllustration& news) {
    if (news.stage < cards_.size() && &cards_[news.stage]->filter() == news.filter && isVisible()) {
      cards_[news.stage]->show_illustration(news.picture);
    }
  });
  workspace.document.edited.connect(this, [this] { show_chain(); });
  workspace.presets.listed.connect(this, [this] { list_presets(); });
  workspace.events.changed.connect(this, [this] { show_filters(); });
  list_presets();
}

// The readings stay in view while the filters scroll, if there is room for both.
void ChainPanel::resizeEvent(QResizeEvent* /*event*/) {
  const bool roomy = height() > upper_->sizeHint().height() + 18 * fontMetrics().height();
  QWidget* holder = roomy ? this : scroller_->widget();
  if (upper_->parentWidget() == holder) return;
  qobject_cast<QBoxLayout*>(holder->layout())->insertWidget(roomy ? layout()->indexOf(scroller_) : 0, upper_);
  order_tabs_by_layout(*this);
}

QWidget* ChainPanel::make_filter_list(const Actions& actions) {
  hint_->setWordWrap(true);
  add_->setIcon(icon(Icon::kAdd));
  add_->setMenu(actions.menu("add-filter"));
  filter_list_ = new QWidget;
  auto* list = new QVBoxLayout(filter_list_);
  list->setContentsMargins({});
  list->setSpacing(8);
  list->addLayout(card_column_);
  list->addWidget(hint_);
  list->addWidget(add_);
  return filter_list_;
}

void ChainPanel::show_filters() {
  const bool unfolded = workspace_.preferences.get("filters").toBool();
  QStringList names;
  for (const Stage& stage : workspace_.document.chain()) {
    if (!stage.bypassed) names << qt(stage.filter->label);
  }
  show_fold(*fold_, unfolded, unfolded ? "Filters" : "Filters: " + (names.empty() ? "none" : names.join(", ")));
  filter_list_->setVisible(unfolded);
}

QLayout* ChainPanel::make_preset_row(const Actions& actions) {
  new PresetGallery(workspace_, *presets_);
  connect(presets_, &QComboBox::activated, this, [this] {
    workspace_.presets.apply(presets_->currentData().toULongLong());
    show_chain();
  });
  QToolButton* more = make_icon_button(Icon::kMore, "More about presets", nullptr);
  more->setMenu(new QMenu(more));
  more->menu()->addActions({actions["load-preset"], actions["delete-preset"], actions["copy-command"]});
  more->setFixedSize(26, 26);
  auto* row = new QHBoxLayout;
  row->setSpacing(4);
  row->addWidget(make_row_label("Preset"));
  row->addWidget(presets_, 1);
  row->addWidget(make_action_button(actions["save-preset"], Qt::ToolButtonTextOnly));
  row->addWidget(more);
  return row;
}

QWidget* ChainPanel::make_pinned_card(const Actions& actions) {
  pinned_card_ = new Card(colour::kWindow, colour::kSelection);
  pinned_card_->setAccessibleName("Pinned chain");
  pinned_text_->setWordWrap(true);
  pinned_text_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  auto* row = new QHBoxLayout(pinned_card_);
  row->setContentsMargins(10, 6, 6, 6);
  row->setSpacing(2);
  row->addWidget(pinned_text_, 1);
  row->addWidget(make_action_button(actions["swap"], Qt::ToolButtonTextOnly));
  row->addWidget(make_icon_button(Icon::kClose, "Unpin", [this] { workspace_.document.set_pinned(false); }));
  return pinned_card_;
}

void ChainPanel::list_presets() {
  presets_->clear();
  const std::vector<PresetShelf::Entry>& entries = workspace_.presets.entries();
  for (std::size_t index = 0; index < entries.size(); ++index) {
    if (index > 0 && entries[index].own && !entries[index - 1].own) presets_->insertSeparator(presets_->count());
    presets_->addItem(entries[index].title(), static_cast<qulonglong>(index));
    presets_->setItemData(presets_->count() - 1, as_tooltip(qt(entries[index].preset.description)), Qt::ToolTipRole);
  }
  show_chain();
}

void ChainPanel::show_chain() {
  const Chain& chain = workspace_.document.chain();
  const auto stands_for = [](const StageCard* card, const Stage& stage) { return &card->filter() == stage.filter; };
  if (!std::ranges::equal(cards_, chain, stands_for)) replace_cards();
  for (std::size_t index = 0; index < chain.size(); ++index) cards_[index]->show_stage(chain[index]);
  hint_->setVisible(chain.empty());
  strength_->show_value(workspace_.document.strength_in_percent());

  const std::optional<std::size_t> preset = workspace_.presets.basis(chain, workspace_.document.origin());
  presets_->setCurrentIndex(preset ? presets_->findData(static_cast<qulonglong>(*preset)) : -1);
  const std::optional<std::string> origin = workspace_.presets.own_origin();
  presets_->setPlaceholderText(origin ? qt(*origin) + " (edited)" : "Custom");
  presets_->update();
  presets_->setToolTip(presets_->currentData(Qt::ToolTipRole).toString());

  const std::optional<Chain>& pinned = workspace_.document.pinned();
  pinned_card_->setVisible(pinned.has_value());
  if (!pinned) return;
  const ChainDocument& document = workspace_.document;
  const std::string name = workspace_.presets.name_of(*pinned, document.pinned_strength(), document.pinned_origin());
  pinned_text_->setText("A is " + breakable(qt(name)) + "\nB is what you change now");
}

void ChainPanel::replace_cards() {
  const QWidget* focused = QApplication::focusWidget();
  if (std::ranges::any_of(cards_, [&](const StageCard* card) { return card->isAncestorOf(focused); })) add_->setFocus();
  if (!cards_.empty() && workspace_.document.chain().size() == cards_.size() + 1) {
    // An added filter comes into view, once the panel has been laid out.
    QTimer::singleShot(50, this, [this] { scroller_->ensureWidgetVisible(add_); });
  }
  clear_layout(*card_column_);
  cards_.clear();
  for (std::size_t index = 0; index < workspace_.document.chain().size(); ++index) {
    card_column_->addWidget(cards_.emplace_back(new StageCard(workspace_.document, index)));
  }
  order_tabs_by_layout(*this);
}

void ChainPanel::take_reports() {
  const std::vector<StageReport>& stages = workspace_.session.preview()->stages;
  const bool are_current = stages.size() == workspace_.document.applied().size();
  for (std::size_t index = 0; index < cards_.size(); ++index) {
    cards_[index]->take_report(are_current ? stages[workspace_.document.place_in_applied(index)] : StageReport());
  }
  if (!report_soon_.isActive()) report_soon_.start();
}

}  // namespace whet::ui
