// Asks where and how to export several files, or whole folders, with the present chain, and queues them.
#pragma once

#include <QCheckBox>

#include "ui/dialogs/export_form.h"
#include "ui/dialogs/format_box.h"

namespace whet::ui {

class BatchDialog final : public ExportForm {
 public:
  // `inputs` are absolute paths, and there is at least one.
  BatchDialog(Workspace& workspace, const QStringList& inputs, QWidget* parent);

  void accept() override;

 private:
  Planner planner() const override;
  QString summary(const Forecast& forecast) const override;
  void choose_formats() override;
  void queue(const ExportPlan& plan);

  std::vector<std::string> inputs_;
  QString input_folder_;
  QString suggested_folder_;
  bool is_planning_ = false;
  QLineEdit* folder_ = new QLineEdit;
  QCheckBox* recursive_ = new QCheckBox("Include s&ubfolders");
  QComboBox* existing_ = make_combo("If it exists");
  FormatBox videos_{"Videos as", FormatBox::Offer::kVideos};
  FormatBox stills_{"Stills as", FormatBox::Offer::kStills};
};

}  // namespace whet::ui
