// What the dialogs for one export and for many have in common: the destination and its details, the estimate, and a
// memory of the last choices.
#pragma once

#include <QDialog>
#include <QFormLayout>
#include <QLineEdit>

#include "ui/dialogs/export_details.h"
#include "ui/dialogs/prompts.h"
#include "ui/model/workspace.h"

namespace whet::ui {

class ExportForm : public QDialog {
 public:
  void done(int result) override;

 protected:
  ExportForm(Workspace& workspace, QWidget* parent);

  // With the choices as they are now. Throws Error.
  virtual Planner planner() const = 0;
  // Shows a forecast's words, with whatever else the dialog knows.
  virtual QString summary(const Forecast& forecast) const = 0;
  // Chooses the formats and the names that suit destination().
  virtual void choose_formats() = 0;

  Destination destination() const { return destinations_->chosen(); }
  void add_row(const QString& label, QComboBox* choice);
  void add_row(QWidget* control) { form_->addRow({}, control); }
  void add_path_row(const QString& label, QLineEdit* path, FileQuestion question);
  // Call it after adding the dialog's own rows.
  void add_details(std::vector<ExportDetails::FormatRow> formats);
  void note_format_change() { details_->refresh(); }

  // `job` with the common choices. Throws Error.
  BatchSettings settings_for(ExportJob job) const;
  // "~/" is the home folder, and a bare name lies in `folder`.
  static QString typed_path(const QLineEdit& field, const QString& folder);

  void note_change();
  void show_problem(const QString& problem);
  QJsonValue remembered(const QString& key) const { return memory_.value(key); }
  void remember(const QString& key, const QJsonValue& value) { memory_[key] = value; }
  // Queues it, stores the choices and closes.
  void start(ExportPlan plan);

  Workspace& workspace() const { return workspace_; }

 private:
  void follow_destination();
  void estimate();
  void fit();

  Workspace& workspace_;
  QJsonObject memory_;
  QFormLayout* form_ = nullptr;
  QScrollArea* scroller_ = nullptr;
  DestinationRow* destinations_;
  QLineEdit* limit_ = new QLineEdit;
  ExportDetails* details_ = nullptr;
  QLabel* summary_ = make_label({}, colour::kQuietText);
  QLabel* problem_ = make_label({}, colour::kDanger);
  QTimer estimate_soon_;
};

}  // namespace whet::ui
