#include "ui/dialogs/export_form.h"

#include <QDialogButtonBox>
#include <QDir>
#include <QScreen>

#include "core/error.h"
#include "media/byte_count.h"
#include "ui/model/chain_parts.h"
#include "ui/model/json_values.h"

namespace whet::ui {
namespace {

constexpr int kFormWidth = 560;

}  // namespace

ExportForm::ExportForm(Workspace& workspace, QWidget* parent)
    : QDialog(parent),
      workspace_(workspace),
      memory_(workspace.preferences.get("export").toObject()),
      destinations_(new DestinationRow(
          choice_from_json<Destination>(remembered("destination"), kDestinationNames).value_or(Destination::kKeep))) {
  setAttribute(Qt::WA_DeleteOnClose);
  auto* rows = new QWidget;
  form_ = new QFormLayout(rows);
  form_->setContentsMargins({});
  form_->setHorizontalSpacing(14);
  form_->setVerticalSpacing(8);
  form_->addRow(destinations_);
  limit_->setAccessibleName("At most");
  limit_->setText(remembered("limit").toString("25 MB"));
  limit_->setToolTip("For each file, like 25 MB or 700 kB");
  form_->addRow("At &most", limit_);
  form_->setRowVisible(limit_, destination() == Destination::kFitSize);
  connect(limit_, &QLineEdit::textChanged, this, [this] { note_change(); });
  destinations_->picked.connect(this, [this] { follow_destination(); });
  scroller_ = make_scroller(rows);
  summary_->setAccessibleName("Estimate");
  problem_->setAccessibleName("Problem");
  problem_->hide();
  for (QLabel* label : {summary_, problem_}) label->setWordWrap(true);
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel, this);
  buttons->addButton("Export", QDialogButtonBox::AcceptRole)->setDefault(true);
  connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

  auto* foot = new QHBoxLayout;
  foot->addWidget(summary_, 1);
  foot->addWidget(buttons, 0, Qt::AlignBottom);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(18, 18, 18, 14);
  column->setSpacing(12);
  column->addWidget(scroller_, 1);
  column->addWidget(problem_);
  column->addLayout(foot);

  estimate_soon_.setSingleShot(true);
  estimate_soon_.setInterval(300);
  connect(&estimate_soon_, &QTimer::timeout, this, [this] { estimate(); });
  workspace.estimator.improved.connect(this, [this](const Forecast& forecast) {
    summary_->setText(summary(forecast));
    if (!forecast.problem.isEmpty()) show_problem(forecast.problem);
  });
}

void ExportForm::add_row(const QString& label, QComboBox* choice) {
  form_->addRow(label, choice);
  connect(choice, &QComboBox::activated, this, [this] { note_change(); }, Qt::QueuedConnection);
}

void ExportForm::add_path_row(const QString& label, QLineEdit* path, FileQuestion question) {
  path->setAccessibleName(label);
  QPushButton* browse = make_button("&Browse…", [this, path, question = std::move(question)]() mutable {
    question.start = path->text();
    ask_for_file(*this, question, [path](const QString& chosen) { path->setText(chosen); });
  });
  browse->setAutoDefault(false);
  auto* row = new QHBoxLayout;
  row->setSpacing(8);
  row->addWidget(path, 1);
  row->addWidget(browse);
  form_->addRow(label, row);
  path->setFocus();
  connect(path, &QLineEdit::textChanged, this, [this] { note_change(); });
}

void ExportForm::add_details(std::vector<ExportDetails::FormatRow> formats) {
  details_ = new ExportDetails(*form_, std::move(formats), destination(), memory_,
                               running_stage(workspace_.document.chain(), "upscale") != nullptr);
  details_->changed.connect(this, [this] { note_change(); });
  details_->resized.connect(this, [this] { fit(); });
  order_tabs_by_layout(*this);
  note_change();
}

void ExportForm::follow_destination() {
  choose_formats();
  details_->reset_for(destination());
  form_->setRowVisible(limit_, destination() == Destination::kFitSize);
  note_change();
}

BatchSettings ExportForm::settings_for(ExportJob job) const {
  if (destination() == Destination::kFitSize) job.delivery.most_bytes = parse_bytes(limit_->text().toStdString());
  return details_->applied_to(std::move(job));
}

QString ExportForm::typed_path(const QLineEdit& field, const QString& folder) {
  QString path = field.text().trimmed();
  if (path.isEmpty()) throw Error("fill in '{}'", field.accessibleName().toStdString());
  if (path == "~" || path.startsWith("~/")) path.replace(0, 1, QDir::homePath());
  return QFileInfo(QDir(folder), path).absoluteFilePath();
}

void ExportForm::note_change() {
  workspace_.estimator.stop();
  summary_->setText(summary({}));
  show_problem({});
  fit();
  estimate_soon_.start();
}

void ExportForm::estimate() {
  try {
    workspace_.estimator.start(planner());
  } catch (const Error& error) {
    const Forecast failure{.problem = as_sentence(error.what())};
    summary_->setText(summary(failure));
    show_problem(failure.problem);
  }
}

void ExportForm::show_problem(const QString& problem) {
  const bool was_hidden = problem_->isHidden();
  problem_->setText(breakable(problem));
  problem_->setHidden(problem.isEmpty());
  if (!isVisible() || !was_hidden || !problem.isEmpty()) fit();
}

// The rows scroll if the screen is short, but a problem is always shown whole.
void ExportForm::fit() {
  const int wide = room_for(*this, {isVisible() ? width() : kFormWidth, 0}).width();
  const QMargins margins = layout()->contentsMargins();
  scroller_->setMinimumHeight(form_->totalHeightForWidth(wide - margins.left() - margins.right()));
  const int tall = layout()->totalHeightForWidth(wide);
  scroller_->setMinimumHeight(fontMetrics().height() * 2);
  problem_->setMinimumHeight(0);
  problem_->setMinimumHeight(std::max(problem_->heightForWidth(wide - margins.left() - margins.right()), 0));
  resize(room_for(*this, {wide, tall}));
  const int overhang = frameGeometry().bottom() - screen()->availableGeometry().bottom();
  if (isVisible() && overhang > 0) move(x(), y() - overhang);
}

void ExportForm::start(ExportPlan plan) {
  remember("destination", choice_to_json(destination(), kDestinationNames));
  if (destination() == Destination::kFitSize) remember("limit", limit_->text().trimmed());
  details_->store(memory_);
  workspace_.preferences.set("export", memory_);
  workspace_.exporter.add(std::move(plan));
  QDialog::accept();
}

void ExportForm::done(int result) {
  estimate_soon_.stop();
  workspace_.estimator.stop();
  QDialog::done(result);
}

}  // namespace whet::ui
