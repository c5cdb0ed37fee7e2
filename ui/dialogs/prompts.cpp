#include "ui/dialogs/prompts.h"

#include <QFileDialog>
#include <QInputDialog>
#include <QMessageBox>

#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

QFileDialog* make_file_dialog(QWidget& parent, const FileQuestion& question) {
  auto* dialog = new QFileDialog(parent.window(), question.title, question.start, question.filter);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setOption(QFileDialog::HideNameFilterDetails);
  if (question.kind == FileQuestion::Kind::kSave) {
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(QFileInfo(question.start).suffix());
    dialog->setOption(QFileDialog::DontConfirmOverwrite, !question.confirm_replacing);
  } else {
    dialog->setFileMode(question.kind == FileQuestion::Kind::kOpen ? QFileDialog::ExistingFile
                                                                   : QFileDialog::Directory);
  }
  dialog->resize(room_for(parent, dialog->sizeHint()));
  return dialog;
}

}  // namespace

void ask_for_file(QWidget& parent, const FileQuestion& question, Answer chosen) {
  QFileDialog* dialog = make_file_dialog(parent, question);
  QObject::connect(dialog, &QFileDialog::fileSelected, &parent, std::move(chosen));
  dialog->open();
}

void ask_for_files(QWidget& parent, const FileQuestion& question, std::function<void(const QStringList&)> chosen) {
  QFileDialog* dialog = make_file_dialog(parent, question);
  if (question.kind == FileQuestion::Kind::kOpen) dialog->setFileMode(QFileDialog::ExistingFiles);
  // Queued, so that another dialog can follow this one.
  QObject::connect(dialog, &QFileDialog::filesSelected, &parent, std::move(chosen), Qt::QueuedConnection);
  dialog->open();
}

void ask_for_text(QWidget& parent, const QString& title, const QString& label, const QString& suggestion,
                  Answer typed) {
  auto* dialog = new QInputDialog(parent.window());
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setWindowTitle(title);
  dialog->setLabelText(label);
  dialog->setTextValue(suggestion);
  dialog->resize(420, dialog->sizeHint().height());
  QObject::connect(dialog, &QInputDialog::textValueSelected, &parent, [typed = std::move(typed)](const QString& text) {
    if (!text.trimmed().isEmpty()) typed(text.trimmed());
  });
  dialog->open();
}

void ask_to_confirm(QWidget& parent, const QString& question, const QString& verb, std::function<void()> confirmed) {
  auto* box = new QMessageBox(QMessageBox::NoIcon, "Whet", {}, QMessageBox::Cancel, parent.window());
  box->setAttribute(Qt::WA_DeleteOnClose);
  box->setTextFormat(Qt::PlainText);
  box->setText(question);
  const QPushButton* yes = box->addButton(verb, QMessageBox::AcceptRole);
  box->setDefaultButton(QMessageBox::Cancel);
  // Queued, so that the box has gone by then: an open dialog would keep its window from closing.
  QObject::connect(yes, &QPushButton::clicked, &parent, std::move(confirmed), Qt::QueuedConnection);
  box->open();
}

}  // namespace whet::ui
