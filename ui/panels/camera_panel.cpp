#include "ui/panels/camera_panel.h"

#include <QCheckBox>
#include <algorithm>

#include "devices/camera/exposure_advice.h"

namespace whet::ui {
namespace {

CameraRequest request_for(const CameraMode& mode) {
  return {.width = mode.width, .height = mode.height, .rate = mode.rate.value(), .pixel_format = mode.pixel_format};
}

// For the controls that mend a picture's light better than any filter, and whose names do not say so.
QString explanation_of(const CameraControl& control) {
  if (compensates_backlight(control)) return "Raise it if you are dark against a window.";
  if (trades_rate_for_light(control)) return "In dim light, the camera gives fewer frames a second, and brighter ones.";
  return {};
}

}  // namespace

CameraPanel::CameraPanel(Workspace& workspace) : workspace_(workspace) {
  setAccessibleName("Camera");
  auto* controls = new Card;
  controls->setLayout(row_column_);
  row_column_->setContentsMargins(10, 8, 10, 8);
  row_column_->setSpacing(8);
  auto* content = new QWidget;
  auto* list = new QVBoxLayout(content);
  list->setContentsMargins({});
  list->setSpacing(8);
  list->addWidget(controls);
  list->addWidget(make_button("Reset the camera's controls", [this] { workspace_.cameras.reset_controls(); }));
  list->addStretch();

  auto* mode_row = new QHBoxLayout;
  mode_row->addWidget(make_label("Mode", colour::kQuietText));
  mode_row->addWidget(modes_, 1);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(8);
  column->addLayout(mode_row);
  column->addWidget(make_scroller(content));

  connect(modes_, &QComboBox::activated, this, [this](int index) { choose_mode(index); });
  workspace.events.changed.connect(this, [this] { refresh(); });
}

void CameraPanel::refresh() {
  const std::optional<ActiveCamera>& camera = workspace_.cameras.active();
  const PlayerStatus& status = workspace_.session.status();
  setEnabled(camera && status.input.phase == InputState::Phase::kOpen);
  modes_->setEnabled(!status.recording);
  if (!camera) return;
  list_modes(*camera);
  if (std::exchange(listed_camera_, camera->camera.identity) != camera->camera.identity ||
      !std::ranges::equal(rows_, camera->controls, {}, &Row::id, &CameraControl::id)) {
    clear_layout(*row_column_);
    rows_.clear();
    for (int top = 0; const CameraControl& control : camera->controls) {
      const QString explanation = explanation_of(control);
      row_column_->insertWidget(explanation.isEmpty() ? -1 : top++, rows_.emplace_back(make_row(control)).widget);
      if (explanation.isEmpty()) continue;
      QLabel* note = make_label(explanation, colour::kQuietText);
      note->setWordWrap(true);
      note->setContentsMargins(0, 0, 0, 10);  // or it reads as the heading of the next control
      note->setFont(scaled_font(*this, 0.92));
      row_column_->insertWidget(top++, note);
    }
    order_tabs_by_layout(*this);
  }
  for (std::size_t index = 0; index < rows_.size(); ++index) {
    rows_[index].widget->setEnabled(camera->controls[index].active);
    rows_[index].show_value(camera->controls[index].value);
  }
}

void CameraPanel::list_modes(const ActiveCamera& camera) {
  if (listed_modes_ != camera.modes || modes_->count() == 0) {
    listed_modes_ = camera.modes;
    modes_->clear();
    modes_->addItem("Automatic");
    for (const CameraMode& mode : camera.modes) {
      modes_->addItem(
          qt(fmt::format("{}×{} at {:.4g}, {}", mode.width, mode.height, mode.rate.value(), mode.pixel_format)));
    }
  }
  const auto chosen =
      camera.request == CameraRequest() ? std::nullopt : whet::choose_mode(camera.modes, camera.request);
  modes_->setCurrentIndex(chosen ? 1 + static_cast<int>(std::ranges::find(camera.modes, *chosen) - camera.modes.begin())
                                 : 0);
}

void CameraPanel::choose_mode(int index) {
  if (!workspace_.cameras.active()) return;
  workspace_.cameras.set_mode(index > 0 ? request_for(listed_modes_.at(index - 1)) : CameraRequest());
  workspace_.session.open(workspace_.cameras.active()->camera.device);
}

CameraPanel::Row CameraPanel::make_row(const CameraControl& control) {
  const QString name = qt(control.name);
  const auto send = [this, id = control.id](int value) { workspace_.cameras.set_control(id, value); };
  if (control.kind == CameraControl::Kind::kSwitch) {
    auto* box = new QCheckBox(as_menu_text(name));
    box->setFocusPolicy(Qt::TabFocus);
    connect(box, &QCheckBox::clicked, this, [send](bool on) { send(on ? 1 : 0); });
    return {.id = control.id, .widget = box, .show_value = [box](int value) { box->setChecked(value != 0); }};
  }

  auto* widget = new QWidget;
  auto* grid = new QGridLayout(widget);
  grid->setContentsMargins({});
  grid->setSpacing(2);
  grid->addWidget(make_label(name, colour::kQuietText), 0, 0);
  if (control.kind == CameraControl::Kind::kMenu) {
    QComboBox* combo = make_combo(name);
    for (const CameraControl::Choice& choice : control.choices) combo->addItem(qt(choice.label), choice.value);
    connect(combo, &QComboBox::activated, this, [combo, send] { send(combo->currentData().toInt()); });
    grid->addWidget(combo, 1, 0);
    return {.id = control.id, .widget = widget, .show_value = [combo](int value) {
              combo->setCurrentIndex(combo->findData(value));
            }};
  }

  QLabel* number = make_label();
  auto* slider = new Slider(name);
  slider->setRange(control.minimum, control.maximum);
  slider->setSingleStep(control.step);
  connect(slider, &QSlider::valueChanged, this, send);
  grid->addWidget(number, 0, 1, Qt::AlignRight);
  grid->addWidget(slider, 1, 0, 1, 2);
  return {.id = control.id, .widget = widget, .show_value = [slider, number](int value) {
            number->setNum(value);
            const QSignalBlocker silence(slider);
            if (!slider->isSliderDown()) slider->setValue(value);
          }};
}

}  // namespace whet::ui
