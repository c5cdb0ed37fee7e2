#include "ui/dialogs/export_form.h"

#include <QDialogButtonBox>
#include <QDir>

#include "core/error.h"
#include "ui/model/json_values.h"

namespace whet::ui {
namespace {

constexpr int kFormWidth = 560;

template <typename Choice>
void restore_choice(QComboBox& box, const QJsonValue& stored, std::span<const std::string_view> names, Choice usual) {
  box.setCurrentIndex(static_cast<int>(choice_from_json<Choice>(stored, names).value_or(usual)));
}

}  // namespace

ExportForm::ExportForm(Workspace& workspace, QWidget* parent)
    : QDialog(parent), workspace_(workspace), memory_(workspace.preferences.get("export").toObject()) {
  setAttribute(Qt::WA_DeleteOnClose);
  auto* rows = new QWidget;
  form_ = new QFormLayout(rows);
  form_->setContentsMargins({});
  form_->setHorizontalSpacing(14);
  form_->setVerticalSpacing(8);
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

void ExportForm::add_common_rows(Codec codec) {
  size_->addItems({"As it is", "720p", "1080p", "4K", "Twice the width and height"});
  speed_->addItems({"Fast", "Balanced", "Slow, for the best picture at the size"});
  for (const std::string_view view : kViewNames) view_->addItem(as_title(view));
  restore_choice(*size_, remembered("size"), kOutputSizeNames, OutputSize::kSame);
  restore_choice(*speed_, remembered("speed"), kSpeedNames, Speed::kBalanced);
  restore_choice(*view_, remembered("view"), kViewNames, View::kResult);
  quality_->set_codec(codec);
  quality_->restore(remembered("quality"));
  quality_->changed.connect(this, [this] { note_change(); });

  add_row("&Size", size_);
  form_->addRow("&Quality", quality_);
  add_row("&Encoding", speed_);
  add_row("&View", view_);
  order_tabs_by_layout(*this);
  note_change();
}

void ExportForm::follow_codec(Codec codec, bool still) {
  quality_->set_codec(codec);
  speed_->setEnabled(quality_->isEnabled() && !still);
}

BatchSettings ExportForm::settings_for(ExportJob job) const {
  job.encoding.crf = quality_->crf();
  job.encoding.speed = static_cast<Speed>(speed_->currentIndex());
  job.view = static_cast<View>(view_->currentIndex());
  if (job.view == View::kResult) job.pinned.reset();
  return {.job = std::move(job), .size = static_cast<OutputSize>(size_->currentIndex())};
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
  scroller_->setMinimumHeight(form_->sizeHint().height());
  const int tall = layout()->totalHeightForWidth(wide);
  scroller_->setMinimumHeight(fontMetrics().height() * 2);
  const QMargins margins = layout()->contentsMargins();
  problem_->setMinimumHeight(0);
  problem_->setMinimumHeight(std::max(problem_->heightForWidth(wide - margins.left() - margins.right()), 0));
  resize(room_for(*this, {wide, tall}));
}

void ExportForm::start(ExportPlan plan) {
  remember("size", choice_to_json(size_->currentIndex(), kOutputSizeNames));
  remember("speed", choice_to_json(speed_->currentIndex(), kSpeedNames));
  remember("view", choice_to_json(view_->currentIndex(), kViewNames));
  remember("quality", quality_->stored());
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
