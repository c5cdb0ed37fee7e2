// Asks where and how to export the input that is open, and queues that.
#pragma once

#include "ui/dialogs/export_form.h"
#include "ui/dialogs/format_box.h"

namespace whet::ui {

class ExportDialog : public ExportForm {
 public:
  ExportDialog(Workspace& workspace, QWidget* parent);

  void accept() override;

 private:
  Planner planner() const override;
  QString summary(const Forecast& forecast) const override;
  void choose_formats() override;

  QString format_key() const { return is_still_ ? "still_format" : "format"; }
  void list_ranges();
  QString with_chosen_extension(const QString& path) const;
  void follow_format();
  void follow_path();
  QString output() const;
  void export_to(ExportPlan plan);

  ExportJob suggestion_;
  QString input_folder_;
  QString suggested_folder_;
  FrameFormat input_format_;
  double position_;
  bool is_still_;
  QLineEdit* path_ = new QLineEdit;
  FormatBox format_;
  QComboBox* range_ = make_combo("Range");
};

}  // namespace whet::ui
