#include "ui/dialogs/export_dialog.h"

#include <QDialogButtonBox>
#include <QDir>
#include <QFormLayout>
#include <algorithm>
#include <cmath>

#include "core/input_guard.h"
#include "core/timecode.h"
#include "ui/dialogs/prompts.h"

namespace whet::ui {
namespace {

QString describe_format(const Container& container, Codec codec) {
  constexpr std::array kCodecs{"H.264",
                               "HEVC",
                               "AV1",
                               "VP9",
                               "ProRes",
                               "FFV1, lossless",
                               "uncompressed",
                               "one frame, lossless",
                               "one frame",
                               "one frame",
                               "one frame, lossless"};
  return qt(container.extension).toUpper() + " (" + kCodecs.at(static_cast<std::size_t>(codec)) + ")";
}

}  // namespace

ExportDialog::ExportDialog(Workspace& workspace, QWidget* parent)
    : QDialog(parent),
      workspace_(workspace),
      suggestion_(workspace.suggest_export()),
      depth_(workspace.session.preview()->original.depth()) {
  setWindowTitle("Export");
  setAttribute(Qt::WA_DeleteOnClose);
  setMinimumWidth(560);
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel, this);
  buttons->addButton("Export", QDialogButtonBox::AcceptRole)->setDefault(true);
  connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  problem_->setWordWrap(true);

  auto* form = new QFormLayout(this);
  form->setContentsMargins(18, 18, 18, 14);
  form->setHorizontalSpacing(14);
  form->setVerticalSpacing(8);
  form->addRow("Save as", make_file_row());
  form->addRow("&Format", format_);
  form->addRow("&Quality", quality_);
  form->addRow("&Encoding", speed_);
  form->addRow("&Range", range_);
  form->addRow("&View", view_);
  form->addRow(problem_);
  form->addRow(buttons);
  order_tabs_by_layout(*this);

  list_formats();
  list_choices();
  follow_path();
  connect(format_, &QComboBox::activated, this, [this] { follow_format(); });
  connect(path_, &QLineEdit::textChanged, this, [this] { follow_path(); });
}

QLayout* ExportDialog::make_file_row() {
  path_->setAccessibleName("Save as");
  path_->setText(qt(suggestion_.output));
  QPushButton* browse = make_button("&Browse…", [this] {
    ask_for_file(
        *this,
        {.kind = FileQuestion::Kind::kSave, .title = "Export to", .start = path_->text(), .confirm_replacing = false},
        [this](const QString& path) { path_->setText(path); });
  });
  browse->setAutoDefault(false);
  auto* row = new QHBoxLayout;
  row->setSpacing(8);
  row->addWidget(path_, 1);
  row->addWidget(browse);
  return row;
}

void ExportDialog::list_formats() {
  for (const Container& container : containers()) {
    for (const Codec codec : container.codecs) {
      formats_.push_back({.container = &container, .codec = codec});
      format_->addItem(describe_format(container, codec));
    }
  }
  format_->setCurrentIndex(-1);
}

void ExportDialog::list_choices() {
  // Each is a part of the codec's own scale, on which 1 is the worst.
  quality_->addItem("Visually lossless");
  quality_->addItem("Good, for sharing", 0.46);
  quality_->addItem("Small file", 0.58);
  speed_->addItems({"Fast", "Balanced", "Slow, for the best picture at the size"});
  speed_->setCurrentIndex(static_cast<int>(Speed::kBalanced));

  const FrameRange& marked = suggestion_.range;
  if (marked.start > 0 || marked.end) {
    range_->addItem(qt(fmt::format("Between the marks: {} to {}", format_time(marked.start, 2),
                                   marked.end ? format_time(*marked.end, 2) : "the end")),
                    true);
  }
  range_->addItem("Everything", false);
  range_->setToolTip("To export a part, mark it with I and O first.");
  for (const std::string_view view : kViewNames) view_->addItem(as_title(view));
}

void ExportDialog::follow_format() {
  const QString suffix = QFileInfo(path_->text()).suffix();
  const QString stem = suffix.isEmpty() ? path_->text() : path_->text().chopped(suffix.size() + 1);
  path_->setText(stem + "." + qt(format().container->extension));
  follow_path();
}

void ExportDialog::follow_path() {
  problem_->clear();
  const std::string suffix = QFileInfo(path_->text()).suffix().toLower().toStdString();
  if (format_->currentIndex() < 0 || format().container->extension != suffix) {
    const auto usual = std::ranges::find_if(formats_, [&](const Format& format) {
      return format.container->extension == suffix && format.codec == choose_codec(*format.container, {}, depth_);
    });
    if (usual == formats_.end()) return;
    format_->setCurrentIndex(static_cast<int>(usual - formats_.begin()));
  }
  const bool still = format().container->still;
  quality_->setEnabled(highest_crf(format().codec).has_value());
  speed_->setEnabled(quality_->isEnabled() && !still);
  range_->setEnabled(!still);
}

ExportJob ExportDialog::make_job() const {
  ExportJob job = suggestion_;
  QString path = path_->text().trimmed();
  if (path.startsWith("~/")) path.replace(0, 1, QDir::homePath());
  // A bare name goes into the suggested folder.
  const QFileInfo file(QFileInfo(qt(job.output)).dir(), path);
  job.output = file.absoluteFilePath().toStdString();
  const Container& container = container_for(job.output);
  if (!file.dir().exists()) throw Error("there is no folder {}", file.absolutePath().toStdString());
  refuse_to_replace_input(job.input, job.output);

  if (format().container == &container && container.codecs.size() > 1) job.encoding.codec = format().codec;
  if (const auto worst = highest_crf(choose_codec(container, job.encoding, depth_));
      worst && quality_->currentIndex() > 0) {
    job.encoding.crf = static_cast<int>(std::lround(*worst * quality_->currentData().toDouble()));
  }
  job.encoding.speed = static_cast<Speed>(speed_->currentIndex());
  if (!range_->currentData().toBool()) job.range = {};
  if (container.still) job.range = {.start = workspace_.session.position()};
  job.view = static_cast<View>(view_->currentIndex());
  if (job.view != View::kResult) job.pinned = workspace_.document.applied_pinned();
  return job;
}

void ExportDialog::accept() {
  try {
    ExportJob job = make_job();
    const QFileInfo file(qt(job.output));
    if (!file.exists()) {
      start(job);
      return;
    }
    job.existing = Existing::kReplace;
    ask_to_confirm(*this, file.fileName() + " already exists. Replace it?", "Replace", [this, job] { start(job); });
  } catch (const Error& error) {
    problem_->setText(as_sentence(error.what()));
  }
}

void ExportDialog::start(const ExportJob& job) {
  workspace_.exporter.start(job);
  QDialog::accept();
}

}  // namespace whet::ui
