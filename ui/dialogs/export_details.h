// The choices that a destination makes for an export, for whoever wants to change them. They are folded away.
#pragma once

#include <QCheckBox>
#include <QFormLayout>
#include <QJsonObject>

#include "pipeline/batch/file_export.h"
#include "ui/dialogs/destination_row.h"
#include "ui/dialogs/format_box.h"
#include "ui/dialogs/quality_row.h"

namespace whet::ui {

class ExportDetails : public QObject {
 public:
  struct FormatRow {
    QString label;
    FormatBox* box;
  };

  // Adds its rows to the end of `form`, beginning with those of `formats`, which must outlive it.
  ExportDetails(QFormLayout& form, std::vector<FormatRow> formats, Destination destination, const QJsonObject& memory,
                bool upscales);

  void reset_for(Destination destination);
  // After a format has changed.
  void refresh();

  BatchSettings applied_to(ExportJob job) const;
  void store(QJsonObject& memory) const;

  Signal<> changed;
  Signal<> resized;

 private:
  void restore(const QJsonObject& memory);
  int usual_size() const;
  void note_change();
  // Null if nothing of that kind is written.
  const FormatBox* format_for(bool stills) const;
  QString digest() const;

  QFormLayout& form_;
  std::vector<FormatRow> formats_;
  bool upscales_;
  bool for_sending_;
  bool unfolded_ = false;
  QToolButton* fold_ = make_icon_button(Icon::kRight, "Details", nullptr);
  QComboBox* size_ = make_combo("Size");
  QualityRow* quality_ = new QualityRow(QualityRow::Of::kVideos);
  QualityRow* still_quality_ = new QualityRow(QualityRow::Of::kStills);
  QComboBox* speed_ = make_combo("Encoding speed");
  QComboBox* view_ = make_combo("View");
  QCheckBox* hardware_ = new QCheckBox("Encode on the graphics card, if it can");
  QCheckBox* sdr_ = new QCheckBox("Turn HDR into ordinary colours");
  QCheckBox* no_location_ = new QCheckBox("Leave out where it was taken");
  QCheckBox* date_ = new QCheckBox("Keep the original file's date");
};

}  // namespace whet::ui
