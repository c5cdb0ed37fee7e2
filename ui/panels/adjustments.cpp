#include "ui/panels/adjustments.h"

#include <QVBoxLayout>

#include "ui/model/chain_parts.h"
#include "ui/model/upscaling.h"
#include "ui/panels/parameter_row.h"

namespace whet::ui {

Adjustments::Adjustments(Workspace& workspace, const Actions& actions) : workspace_(workspace) {
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(4);
  fold_ = make_fold_button("Show Sharpen and Denoise", actions["apart"]);
  fold_->setFixedHeight(fontMetrics().height() + 4);
  set_ink(*fold_, colour::kQuietText, QPalette::ButtonText);
  column->addWidget(fold_);
  for (const RestoringShare& share : restoring_shares()) {
    shares_.push_back(new ParameterRow(share.shown, [this, &share](const std::string& text) {
      workspace_.document.revise([&](Chain& chain) { share.set_percent(chain, text); }, std::string(share.setting));
    }));
    column->addWidget(shares_.back());
  }
  column->addSpacing(2);
  column->addLayout(make_light_row(actions));
  column->addSpacing(2);
  column->addLayout(make_upscale_row());
  setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);

  workspace.document.edited.connect(this, [this] { show_chain(); });
  workspace.events.changed.connect(this, [this] { show_findings(); });
  workspace.session.resized.connect(this, [this] { show_findings(); });
  show_chain();
}

QLayout* Adjustments::make_light_row(const Actions& actions) {
  light_->setFocusPolicy(Qt::TabFocus);
  light_->setToolTip(
      as_tooltip("Mends a dim, tinted or backlit picture, and leaves a well-lit one alone. (B)\nTo set the exposure or "
                 "the colour by hand, unfold Filters."));
  connect(light_, &QCheckBox::clicked, actions["light"], [action = actions["light"]] { action->trigger(); });
  light_hint_->setAccessibleName("Light hint");
  light_hint_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  auto* row = new QHBoxLayout;
  row->setSpacing(8);
  row->addWidget(light_);
  row->addWidget(light_hint_, 1);
  return row;
}

QLayout* Adjustments::make_upscale_row() {
  for (const UpscaleChoice& choice : kUpscaleChoices) upscale_->addItem(choice.label);
  upscale_->setPlaceholderText("Custom");
  upscale_->setToolTip(
      as_tooltip("Enlarges with a trained network. A picture that is that large already stays as it is."));
  connect(upscale_, &QComboBox::activated, this, [this](int choice) {
    choose_upscale(workspace_.document, workspace_.presets, static_cast<std::size_t>(choice));
  });
  size_->setAccessibleName("Size of the result");
  size_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  upscale_->setMinimumContentsLength(8);
  auto* row = new QHBoxLayout;
  row->setSpacing(4);
  row->addWidget(make_row_label("Upscale"));
  row->addWidget(upscale_);
  row->addSpacing(4);
  row->addWidget(size_, 1);
  return row;
}

void Adjustments::show_chain() {
  const Chain& chain = workspace_.document.chain();
  for (std::size_t index = 0; index < shares_.size(); ++index) {
    const std::optional<double> percent = restoring_shares()[index].percent_in(chain);
    shares_[index]->show_value(percent.value_or(100));
    shares_[index]->setEnabled(percent.has_value());
  }
  light_->setChecked(running_stage(chain, "light") != nullptr);
  const std::optional<std::size_t> choice = upscale_choice_of(chain);
  upscale_->setCurrentIndex(choice ? static_cast<int>(*choice) : -1);
}

void Adjustments::show_findings() {
  const Chain& chain = workspace_.document.chain();
  const bool apart = workspace_.preferences.get("apart").toBool(true);
  QStringList changed;
  for (const RestoringShare& share : restoring_shares()) {
    const double percent = share.percent_in(chain).value_or(100);
    if (percent != 100) changed << qt(fmt::format("{} {:g}%", share.shown.label, percent));
  }
  // What is folded away must not work unseen.
  show_fold(*fold_, apart,
            restoring_stage(chain) == nullptr ? "Sharpen and Denoise need the filter Restore"
            : apart || changed.empty()        ? "Sharpen and Denoise, apart"
                                              : changed.join(", "));
  for (ParameterRow* row : shares_) row->setVisible(apart);

  const std::optional<Preview>& preview = workspace_.session.preview();
  const bool is_hdr = preview && preview->input.colour.is_hdr();
  QString hint = qt(workspace_.light_hint.words());
  if (const Stage* light = running_stage(chain, "light")) {
    const bool idle = workspace_.light_hint.needs_nothing() && *light == Stage(*light->filter);
    hint = is_hdr ? "not for HDR" : idle ? "nothing to fix" : "";
  }
  light_hint_->setText(hint.isEmpty() ? hint : "(" + hint + ")");
  size_->setText(preview ? qt(fmt::format("{}×{}", preview->result.width(), preview->result.height())) : "");
}

}  // namespace whet::ui
