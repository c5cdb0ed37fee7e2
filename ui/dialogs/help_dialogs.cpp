#include "ui/dialogs/help_dialogs.h"

#include <QApplication>
#include <QDialogButtonBox>
#include <QMessageBox>
#include <QTextBrowser>
#include <QVBoxLayout>

#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

QString key_row(const QString& what, const QString& how) {
  return QString("<tr><td>%1</td><td style='padding-left: 20px; color: %2'>%3</td></tr>")
      .arg(what.toHtmlEscaped(), colour::kAccent.name(), how.toHtmlEscaped());
}

QString key_heading(const QString& title) { return "<tr><td colspan=2><br><b>" + title + "</b></td></tr>"; }

QString key_rows(const QMenu& menu) {
  QString rows;
  for (const QAction* action : menu.actions()) {
    if (action->menu() != nullptr) rows += key_rows(*action->menu());
    if (action->shortcut().isEmpty()) continue;
    rows += key_row(action->text().remove('&').remove("…"), action->shortcut().toString(QKeySequence::NativeText));
  }
  return rows;
}

}  // namespace

void show_keys(const QMenuBar& menus) {
  QString rows = key_heading("On the picture") + key_row("See the original", "Hold C") +
                 key_row("Zoom at the pointer", "Wheel") + key_row("Between fit and 1:1", "Double-click") +
                 key_row("Pan, or move the wipe", "Drag") + key_row("Measure a region", "Shift+drag");
  for (const QAction* title : menus.actions()) rows += key_heading(title->iconText()) + key_rows(*title->menu());

  auto* dialog = new QDialog(menus.window());
  dialog->setWindowTitle("Keys");
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  auto* text = new QTextBrowser;
  text->setAccessibleName("Keys");
  text->setFrameShape(QFrame::NoFrame);
  text->document()->setDocumentMargin(16);
  text->setHtml("<table cellpadding=2 width=100%>" + rows.remove(rows.indexOf("<br>"), 4) + "</table>");
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
  QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
  auto* column = new QVBoxLayout(dialog);
  column->addWidget(text);
  column->addWidget(buttons);
  dialog->resize(room_for(*dialog, {460, 600}));
  dialog->show();
}

void show_about(QWidget& parent) {
  auto* box = new QMessageBox(QMessageBox::NoIcon, "About Whet",
                              "<h3>Whet " + QApplication::applicationVersion() +
                                  "</h3>Real-time video sharpening.<br><br>Free software under the GNU General "
                                  "Public License, version 3 or later. It comes with no warranty.",
                              QMessageBox::Close, &parent);
  box->setAttribute(Qt::WA_DeleteOnClose);
  box->setIconPixmap(icon(Icon::kLogo).pixmap(QSize(64, 64), parent.devicePixelRatioF()));
  box->open();
}

}  // namespace whet::ui
