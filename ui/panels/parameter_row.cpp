#include "ui/panels/parameter_row.h"

#include <QFileInfo>
#include <QFocusEvent>
#include <QHBoxLayout>
#include <algorithm>

#include "ui/base/strings.h"
#include "ui/dialogs/prompts.h"
#include "ui/panels/slider_scale.h"

namespace whet::ui {
namespace {

// Once the number is in, keys are keys again: the picture's, or the slider's for someone who came by Tab.
class NumberField : public QLineEdit {
 public:
  explicit NumberField(QWidget& slider) {
    connect(this, &QLineEdit::returnPressed, &slider,
            [this, &slider] { (came_by_tab_ ? &slider : window())->setFocus(); });
  }

 protected:
  void focusInEvent(QFocusEvent* event) override {
    came_by_tab_ = event->reason() == Qt::TabFocusReason || event->reason() == Qt::BacktabFocusReason;
    QLineEdit::focusInEvent(event);
  }

 private:
  bool came_by_tab_ = false;
};

}  // namespace

ParameterRow::ParameterRow(const Parameter& parameter, std::function<void(const std::string&)> chosen)
    : parameter_(parameter), chosen_(std::move(chosen)) {
  const QString name = qt(parameter.label);
  const QString unit = parameter.unit.empty() ? "" : " (" + qt(parameter.unit) + ")";
  setObjectName(qt(parameter.name));
  setToolTip(
      as_tooltip(qt(parameter.help) + "\n\n" + qt(parameter.name) + unit + ": " + qt(allowed_values(parameter))));

  auto* row = new QHBoxLayout(this);
  row->setContentsMargins({});
  row->setSpacing(4);
  row->addWidget(make_row_label(name));
  if (parameter.is_number()) {
    row->addLayout(make_number_controls(), 1);
  } else {
    row->addWidget(parameter.kind == ParameterKind::kChoice ? make_choice_control() : make_file_control(), 1);
  }

  reset_ = make_icon_button(Icon::kReset, "Reset " + name.toLower(), [this] {
    if (reset_->hasFocus()) focusPreviousChild();
    chosen_(format_value(parameter_.initial));
  });
  QSizePolicy keeps_its_place = reset_->sizePolicy();
  keeps_its_place.setRetainSizeWhenHidden(true);
  reset_->setSizePolicy(keeps_its_place);
  row->addWidget(reset_);
}

QLayout* ParameterRow::make_number_controls() {
  stops_ = slider_stops(parameter_);
  slider_ = new Slider(qt(parameter_.label));
  slider_->setRange(0, static_cast<int>(stops_.size()) - 1);
  slider_->setPageStep(std::max(1, slider_->maximum() / 10));
  connect(slider_, &QSlider::valueChanged, this, [this](int position) { chosen_(format_value(stops_.at(position))); });

  field_ = new NumberField(*slider_);
  field_->setAccessibleName(qt(parameter_.label) + " value");
  field_->setAlignment(Qt::AlignRight);
  field_->setFixedWidth(fontMetrics().horizontalAdvance("0.0000") + 12);
  connect(field_, &QLineEdit::editingFinished, this, [this] {
    if (!field_->isModified()) return;
    field_->setModified(false);
    // Many keyboards have a comma on the number pad.
    chosen_(field_->text().trimmed().toLower().remove('%').replace(',', '.').toStdString());
  });

  auto* controls = new QHBoxLayout;
  controls->addWidget(slider_, 1);
  controls->addWidget(field_);
  return controls;
}

QWidget* ParameterRow::make_choice_control() {
  choices_ = make_combo(qt(parameter_.label));
  for (const std::string_view choice : parameter_.choices) choices_->addItem(as_title(choice), qt(choice));
  connect(choices_, &QComboBox::activated, this, [this] { chosen_(choices_->currentData().toString().toStdString()); });
  return choices_;
}

QWidget* ParameterRow::make_file_control() {
  file_ = make_button({}, [this] {
    ask_for_file(*this, {.title = "Choose a file"}, [this](const QString& path) { chosen_(path.toStdString()); });
  });
  file_->setAccessibleName(qt(parameter_.label));
  file_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  return file_;
}

void ParameterRow::show_value(const Value& value) {
  const QString text = qt(format_value(value));
  reset_->setVisible(value != parameter_.initial);
  if (choices_ != nullptr) choices_->setCurrentIndex(choices_->findData(text));
  if (file_ != nullptr) file_->setText(text.isEmpty() ? "Choose…" : as_menu_text(QFileInfo(text).fileName()));
  if (slider_ == nullptr) return;
  field_->setText(parameter_.unit == "%" ? text + "%" : text);
  const auto* number = std::get_if<double>(&value);
  set_ink(*slider_, number != nullptr ? colour::kText : colour::kDisabledText, QPalette::ButtonText);
  const QSignalBlocker silence(slider_);
  slider_->setValue(number != nullptr ? nearest_stop(stops_, *number) : 0);
}

}  // namespace whet::ui
