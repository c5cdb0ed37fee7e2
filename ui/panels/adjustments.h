// The controls below the strength: Sharpen and Denoise apart, light and colour, and Upscale. They edit the chain.
#pragma once

#include <QCheckBox>
#include <vector>

#include "ui/actions/actions.h"
#include "ui/base/widgets.h"
#include "ui/model/workspace.h"

namespace whet::ui {

class ParameterRow;

class Adjustments : public QWidget {
 public:
  Adjustments(Workspace& workspace, const Actions& actions);

 private:
  QLayout* make_light_row(const Actions& actions);
  QLayout* make_upscale_row();
  void show_chain();
  void show_findings();

  Workspace& workspace_;
  QToolButton* fold_ = nullptr;
  std::vector<ParameterRow*> shares_;
  QCheckBox* light_ = new QCheckBox("Fix light and colour");
  QLabel* light_hint_ = make_label({}, colour::kWarning);
  QComboBox* upscale_ = make_combo("Upscale");
  QLabel* size_ = make_label({}, colour::kQuietText);
};

}  // namespace whet::ui
