#include "ui/dialogs/export_dialog.h"

#include <QDir>

#include "core/input_guard.h"
#include "core/timecode.h"
#include "pipeline/finisher.h"

namespace whet::ui {

ExportDialog::ExportDialog(Workspace& workspace, QWidget* parent)
    : ExportForm(workspace, parent),
      suggestion_(workspace.suggest_export()),
      input_folder_(QFileInfo(qt(suggestion_.output)).path()),
      suggested_folder_(remembered("folder").toString()),
      input_format_(format_of(workspace.session.preview()->input)),
      position_(workspace.session.position()),
      is_still_(workspace.session.info().kind == SourceKind::kStill),
      format_("Format", FormatBox::Offer::kAll, input_format_.depth) {
  setWindowTitle("Export");
  suggestion_.pinned = workspace.document.applied_pinned();
  // The queue may be taken up by a window that was started elsewhere.
  if (const QFileInfo input(qt(suggestion_.input)); input.exists() || suggestion_.source.sequence) {
    suggestion_.input = input.absoluteFilePath().toStdString();
  }
  if (!QFileInfo(suggested_folder_).isDir()) suggested_folder_ = input_folder_;
  format_.choose_for(destination(), is_still_);
  format_.restore(remembered(format_key()));
  path_->setText(with_chosen_extension(QDir(suggested_folder_).filePath(QFileInfo(qt(suggestion_.output)).fileName())));
  list_ranges();

  add_path_row("Save as", path_, {.kind = FileQuestion::Kind::kSave, .title = "Export to", .confirm_replacing = false});
  range_->setParent(this);
  range_->setVisible(!is_still_);
  if (!is_still_) add_row("&Range", range_);
  add_details({{"&Format", &format_}});
  follow_path();
  connect(format_.widget(), &QComboBox::activated, this, [this] { follow_format(); });
  connect(path_, &QLineEdit::textChanged, this, [this] { follow_path(); });
}

void ExportDialog::list_ranges() {
  const FrameRange& marked = suggestion_.range;
  if (marked.start > 0 || marked.end) {
    range_->addItem(qt(fmt::format("Between the marks: {} to {}", format_time(marked.start, 2),
                                   marked.end ? format_time(*marked.end, 2) : "the end")),
                    true);
  }
  range_->addItem("Everything", false);
  range_->setToolTip("To export a part, first drag the marks at the ends of the timeline.");
}

QString ExportDialog::with_chosen_extension(const QString& path) const {
  const QString suffix = QFileInfo(path).suffix();
  return (suffix.isEmpty() ? path : path.chopped(suffix.size() + 1)) + "." + qt(format_.extension());
}

void ExportDialog::choose_formats() {
  format_.choose_for(destination(), is_still_);
  follow_format();
}

void ExportDialog::follow_format() {
  path_->setText(with_chosen_extension(path_->text()));
  follow_path();
}

void ExportDialog::follow_path() {
  if (const Container* container = find_container(path_->text().trimmed().toStdString())) format_.choose(*container);
  note_format_change();
  range_->setEnabled(!format_.is_still());
}

QString ExportDialog::output() const { return typed_path(*path_, suggested_folder_); }

Planner ExportDialog::planner() const {
  ExportJob job = suggestion_;
  const QFileInfo file(output());
  job.output = file.filePath().toStdString();
  const Container& container = container_for(job.output);
  if (!file.dir().exists()) throw Error("there is no folder {}", file.path().toStdString());
  refuse_to_replace_input(job.input, job.output);
  const auto has_the_name = [&](const ExportTask& task) { return task.unfinished() && task.file.output == job.output; };
  if (std::ranges::any_of(workspace().exporter.tasks(), has_the_name)) {
    throw Error("an export to {} is already in the queue; choose another name", file.fileName().toStdString());
  }
  job.encoding.codec = format_.explicit_codec();
  job.existing = Existing::kReplace;  // only the file that is found now, and accept() asks first
  if (!range_->currentData().toBool()) job.range = {};
  if (container.still) job.range = {.start = position_};
  return [settings = settings_for(std::move(job)), still = is_still_] {
    BatchFile only = plan_file(settings.job.input, settings.job.output);
    // An animation, or numbered stills, are only named like one.
    only.still = still;
    return ExportPlan{.settings = settings, .files = {only}};
  };
}

QString ExportDialog::summary(const Forecast& forecast) const {
  if (!forecast.problem.isEmpty()) return {};
  QString cost = forecast.cost.isEmpty() ? "Estimating…" : forecast.cost;
  try {
    BatchSettings settings = settings_for(suggestion_);
    settings.job.output = "any." + format_.extension();
    FrameFormat result = format_after(settings.job.chain, input_format_);
    if (settings.job.view == View::kSideBySide) result.width *= 2;
    result = format_after(fitting_chain(settings.job), result);
    return qt(fmt::format("{}×{}\n", result.width, result.height)) + cost;
  } catch (const Error&) {
    // The estimate fails in the same way, and says why.
    return cost;
  }
}

void ExportDialog::accept() {
  try {
    ExportPlan plan = planner()();
    if (!plan.files.front().found_output) {
      export_to(std::move(plan));
      return;
    }
    ask_to_confirm(*this, QFileInfo(output()).fileName() + " already exists. Replace it?", "Replace",
                   [this, plan] { export_to(plan); });
  } catch (const Error& error) {
    show_problem(as_sentence(error.what()));
  }
}

void ExportDialog::export_to(ExportPlan plan) {
  // One frame of a clip is an errand, and says nothing of how the next clip is wanted.
  if (format_.container()->still == is_still_) remember(format_key(), format_.stored());
  const QString folder = QFileInfo(output()).path();
  remember("folder", folder == input_folder_ ? QString() : folder);
  start(std::move(plan));
}

}  // namespace whet::ui
