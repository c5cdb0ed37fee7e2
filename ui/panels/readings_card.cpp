#include "ui/panels/readings_card.h"

#include <QGridLayout>
#include <algorithm>

namespace whet::ui {
namespace {

QColor ink_for(Verdict::Tone tone) {
  constexpr std::array kInks{colour::kQuietText, colour::kGood, colour::kGood, colour::kWarning, colour::kDanger};
  return kInks.at(static_cast<std::size_t>(tone));
}

void show_words(QLabel& label, const QString& words, const QColor& ink) {
  label.setText(words);
  label.setAccessibleDescription(words);
  if (label.palette().color(QPalette::WindowText) != ink) set_ink(label, ink);
}

}  // namespace

ReadingsCard::ReadingsCard(Workspace& workspace, const Actions& actions)
    : workspace_(workspace), show_where_(make_action_button(actions["overshoot"], Qt::ToolButtonTextOnly)) {
  setAccessibleName("Readings");
  summary_->setAccessibleName("Verdict");
  summary_->setFont(scaled_font(*this, 1, true));
  summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  summary_->setFixedHeight(show_where_->sizeHint().height());
  summary_->setIndent(6);
  show_where_->setAutoRaise(false);
  auto* heading = new QHBoxLayout;
  heading->addWidget(summary_, 1);
  heading->addWidget(show_where_);

  auto* aids = new QHBoxLayout;
  aids->setContentsMargins(4, 4, 0, 0);
  aids->setSpacing(6);
  for (const char* name : {"loupe", "peaking"}) {
    QToolButton* button = make_action_button(actions[name], Qt::ToolButtonTextOnly);
    button->setAutoRaise(false);
    button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    aids->addWidget(button, 1);
  }

  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(4, 6, 8, 8);
  column->setSpacing(2);
  column->addLayout(heading);
  column->addLayout(make_rows(actions));
  column->addLayout(aids);
  setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);

  refresh_soon_.setSingleShot(true);
  refresh_soon_.setInterval(200);
  connect(&refresh_soon_, &QTimer::timeout, this, [this] { refresh(); });
  workspace.session.measured.connect(this, [this](const PreviewMeasurement& /*measurement*/) {
    if (!refresh_soon_.isActive()) refresh_soon_.start();
  });
  workspace.events.changed.connect(this, [this] { refresh(); });
  refresh();
}

QLayout* ReadingsCard::make_rows(const Actions& actions) {
  auto* grid = new QGridLayout;
  grid->setVerticalSpacing(1);
  grid->setColumnStretch(1, 1);
  const auto add = [&](std::string_view name, double Readings::* reading, Verdict Verdicts::* verdict) {
    const Metric& metric = *std::ranges::find(kMetrics, name, &Metric::name);
    const int line = static_cast<int>(rows_.size());
    const Row& row = rows_.emplace_back(Row{&metric, reading, verdict});
    QAction* plot = actions[name];
    plot->setToolTip(as_tooltip(QString(metric.meaning) + "\nClick to plot it."));
    QToolButton* button = make_action_button(plot, Qt::ToolButtonTextOnly);
    button->setFixedHeight(fontMetrics().height() + 6);
    row.values->setAccessibleName(QString(metric.label) + " before and after");
    row.values->setToolTip(as_tooltip(QString("Before → after. ") + metric.meaning));
    row.values->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    row.word->setAccessibleName(QString(metric.label) + " verdict");
    row.word->setFixedWidth(fontMetrics().horizontalAdvance("too strong") + 8);
    grid->addWidget(button, line, 0, Qt::AlignLeft);
    grid->addWidget(row.values, line, 1);
    grid->addWidget(row.word, line, 2);
  };
  add("edge_width", &Readings::edge_width, &Verdicts::edges);
  add("noise", &Readings::noise, &Verdicts::noise);
  add("halo", &Readings::halo, &Verdicts::halos);
  QLabel* name = make_label("Texture");
  name->setIndent(8);
  name->setFixedHeight(fontMetrics().height() + 6);
  texture_->setAccessibleName("Texture kept");
  texture_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  texture_word_->setAccessibleName("Texture verdict");
  int column = 0;
  for (QLabel* label : {name, texture_, texture_word_}) {
    label->setToolTip(
        as_tooltip("How strong faint texture is, beside what it was. Painted means that smooth shading has "
                   "become flat patches with hard rims."));
    grid->addWidget(label, static_cast<int>(rows_.size()), column++);
  }
  grid->setColumnMinimumWidth(0, fontMetrics().horizontalAdvance("Threshold") + 18);
  return grid;
}

void ReadingsCard::refresh() {
  const Assessment& assessment = workspace_.assessment;
  const QString warning = as_sentence(assessment.warning());
  if (assessment.empty()) {
    show_words(*summary_, "No picture yet", colour::kQuietText);
  } else if (warning.isEmpty()) {
    show_words(*summary_, as_sentence(assessment.summary()), colour::kText);
  } else {
    show_words(*summary_, warning, colour::kDanger);
  }
  show_where_->setVisible(!warning.isEmpty() || workspace_.viewing.presentation().overlay == Overlay::kOvershoot);

  for (const Row& row : rows_) {
    const Verdict& verdict = assessment.verdicts().*row.verdict;
    const QString values = row.metric->spell(assessment.evidence().before.*row.reading) + " → " +
                           row.metric->spell(assessment.evidence().after.*row.reading) + row.metric->unit;
    show_words(*row.values, assessment.empty() ? "–" : values, colour::kText);
    show_words(*row.word, qt(verdict.word), ink_for(verdict.tone));
  }
  const QString texture = qt(fmt::format("100 → {:.0f}%", 100 * std::max(assessment.evidence().change.texture, 0.0)));
  show_words(*texture_, assessment.empty() ? "–" : texture, colour::kText);
  show_words(*texture_word_, qt(assessment.verdicts().texture.word), ink_for(assessment.verdicts().texture.tone));
  summary_->setToolTip(as_tooltip(summary_->text()));
}

}  // namespace whet::ui
