// The side panel for the chain: its preset, strength, adjustments and readings, the chain pinned as A, and the filters.
#pragma once

#include <QTimer>
#include <QVBoxLayout>
#include <vector>

#include "ui/actions/actions.h"
#include "ui/base/widgets.h"
#include "ui/model/workspace.h"

namespace whet::ui {

class ParameterRow;
class StageCard;

class ChainPanel : public QWidget {
 public:
  ChainPanel(Workspace& workspace, const Actions& actions);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  QLayout* make_preset_row(const Actions& actions);
  QWidget* make_pinned_card(const Actions& actions);
  QWidget* make_filter_list(const Actions& actions);
  void show_filters();
  void list_presets();
  void show_chain();
  void replace_cards();
  void take_reports();

  Workspace& workspace_;
  QComboBox* presets_ = make_combo("Preset");
  ParameterRow* strength_ = nullptr;
  QWidget* upper_ = new QWidget;  // the adjustments and the readings
  QScrollArea* scroller_ = nullptr;
  QToolButton* fold_ = nullptr;
  QWidget* filter_list_ = nullptr;
  QWidget* pinned_card_ = nullptr;
  QLabel* pinned_text_ = make_label();
  QLabel* hint_ = make_label("With no filters, the result is the original.", colour::kQuietText);
  QVBoxLayout* card_column_ = new QVBoxLayout;
  QPushButton* add_ = make_button("Add filter", nullptr);
  std::vector<StageCard*> cards_;
  QTimer report_soon_;
};

}  // namespace whet::ui
