#include "ui/dialogs/batch_dialog.h"

#include <QDir>

#include "core/error.h"
#include "core/text.h"

namespace whet::ui {
namespace {

QString describe_chain(const Workspace& workspace) {
  const ChainDocument& document = workspace.document;
  constexpr int kLongestName = 60;
  return qt(
      printable(workspace.presets.name_of(document.chain(), document.strength(), document.origin()), kLongestName));
}

}  // namespace

BatchDialog::BatchDialog(Workspace& workspace, const QStringList& inputs, QWidget* parent)
    : ExportForm(workspace, parent) {
  for (const QString& input : inputs) inputs_.push_back(input.toStdString());
  const QFileInfo first(QDir::cleanPath(inputs.front()));
  input_folder_ = first.isDir() && inputs.size() == 1 ? first.filePath() : first.path();
  setWindowTitle("Export " + (inputs.size() == 1 ? first.fileName() : "several files") + " with " +
                 describe_chain(workspace));
  recursive_->setChecked(remembered("subfolders").toBool());
  existing_->addItems({"Skip that file", "Replace the result"});
  choose_formats();
  videos_.restore(remembered("videos_as"));
  stills_.restore(remembered("stills_as"));

  add_path_row("Into folder", folder_, {.kind = FileQuestion::Kind::kFolder, .title = "Folder for the results"});
  recursive_->setParent(this);
  recursive_->setVisible(std::ranges::any_of(inputs, [](const QString& input) { return QFileInfo(input).isDir(); }));
  if (!recursive_->isHidden()) add_row(recursive_);
  add_row("&If it exists", existing_);
  add_details({{"Vi&deos as", &videos_}, {"S&tills as", &stills_}});
  connect(recursive_, &QCheckBox::toggled, this, [this] { note_change(); });
}

void BatchDialog::choose_formats() {
  videos_.choose_for(destination(), false);
  stills_.choose_for(destination(), true);
  // Among masters of the same names, files for sending would be skipped as done.
  if (folder_->text() != suggested_folder_) return;
  suggested_folder_ = QDir(input_folder_).filePath(is_sent(destination()) ? "to-send" : "sharpened");
  folder_->setText(suggested_folder_);
}

Planner BatchDialog::planner() const {
  const Workspace& from = workspace();
  // The marks and the drawn crop belong to the input that is open.
  ExportJob job{.chain = from.document.applied_to_any_input(),
                .backend = from.filtering.backend(),
                .wipe = from.viewing.presentation().wipe,
                .names = from.filtering.names(),
                .existing = existing_->currentIndex() == 0 ? Existing::kKeep : Existing::kReplace,
                .encoding = {.codec = videos_.explicit_codec()}};
  job.source.deinterlace = from.session.source_options().deinterlace;
  if (const auto& pinned = from.document.pinned()) job.pinned = with_strength(*pinned, from.document.pinned_strength());
  const Naming naming{.folder = typed_path(*folder_, input_folder_).toStdString(),
                      .clip_extension = videos_.extension(),
                      .still_extension = stills_.extension()};
  return [settings = settings_for(std::move(job)), naming, inputs = inputs_, recursive = recursive_->isChecked()] {
    const FoundFiles found = find_files(inputs, {.recursive = recursive, .avoid = naming.folder});
    if (found.files.empty()) {
      throw Error("there are no videos or stills in {}{}", inputs.front(),
                  found.folders_left_out > 0 ? "; try including its subfolders" : "");
    }
    ExportPlan plan{.settings = settings, .files = plan_batch(found.files, naming)};
    if (std::ranges::none_of(plan.files, &std::string::empty, &BatchFile::problem)) {
      throw Error("{}", plan.files.front().problem);
    }
    return plan;
  };
}

QString BatchDialog::summary(const Forecast& forecast) const {
  const bool waiting = forecast.cost.isEmpty() && forecast.problem.isEmpty();
  return forecast.files + (forecast.files.isEmpty() ? "" : ", with " + describe_chain(workspace())) + "\n" +
         (waiting ? "Estimating…" : forecast.cost);
}

void BatchDialog::accept() {
  if (is_planning_) return;
  try {
    workspace().events.worker.run([dialog = QPointer(this), plan_it = planner()]() -> Task {
      std::optional<ExportPlan> plan;
      QString problem;
      try {
        plan = plan_it();
      } catch (const Error& error) {
        problem = as_sentence(error.what());
      }
      return [dialog, plan = std::move(plan), problem] {
        if (dialog.isNull() || dialog->isHidden()) return;
        dialog->is_planning_ = false;
        plan ? dialog->queue(*plan) : dialog->show_problem(problem);
      };
    });
    is_planning_ = true;
  } catch (const Error& error) {
    show_problem(as_sentence(error.what()));
  }
}

void BatchDialog::queue(const ExportPlan& plan) {
  remember("subfolders", recursive_->isChecked());
  remember("videos_as", videos_.stored());
  remember("stills_as", stills_.stored());
  const Exporter& exporter = workspace().exporter;
  start(plan);
  exporter.view_wanted();
}

}  // namespace whet::ui
