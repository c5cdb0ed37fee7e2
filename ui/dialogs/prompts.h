// Small questions. Each returns at once, and calls back only if the user goes ahead.
#pragma once

#include <QWidget>
#include <cstdint>
#include <functional>

namespace whet::ui {

struct FileQuestion {
  enum class Kind : std::uint8_t { kOpen, kSave, kFolder };

  Kind kind = Kind::kOpen;
  QString title;
  QString start;   // a folder, or a suggested file
  QString filter;  // as for QFileDialog
  bool confirm_replacing = true;
};

using Answer = std::function<void(const QString&)>;

void ask_for_file(QWidget& parent, const FileQuestion& question, Answer chosen);
// One folder, or any number of files.
void ask_for_files(QWidget& parent, const FileQuestion& question, std::function<void(const QStringList&)> chosen);
void ask_for_text(QWidget& parent, const QString& title, const QString& label, const QString& suggestion, Answer typed);
// `verb` names the button that goes ahead. Cancel is the default.
void ask_to_confirm(QWidget& parent, const QString& question, const QString& verb, std::function<void()> confirmed);

}  // namespace whet::ui
