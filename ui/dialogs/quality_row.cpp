#include "ui/dialogs/quality_row.h"

#include <QHBoxLayout>
#include <QLineEdit>
#include <algorithm>
#include <cmath>

#include "ui/base/strings.h"

namespace whet::ui {
namespace {

struct QualityLevel {
  const char* key;
  const char* title;
  double part;  // of the codec's own scale, on which 1 is the worst; 0 for its default
};

constexpr std::array<QualityLevel, 3> kQualityLevels{
    {{"lossless", "Visually lossless", 0}, {"good", "Good, for sharing", 0.46}, {"small", "Small file", 0.58}}};
constexpr int kOwnNumber = kQualityLevels.size();

}  // namespace

QualityRow::QualityRow() {
  for (const QualityLevel& level : kQualityLevels) level_->addItem(level.title, level.key);
  level_->addItem("Your own number");
  number_->setAccessibleName("Rate factor");
  number_->findChild<QLineEdit*>()->setAccessibleName("Rate factor value");
  number_->setPrefix("CRF ");
  number_->setButtonSymbols(QAbstractSpinBox::NoButtons);
  number_->setToolTip(as_tooltip("The encoder's rate factor. Lower gives a better picture and a larger file."));
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins({});
  row->setSpacing(8);
  row->addWidget(level_, 1);
  row->addWidget(number_);
  setFocusProxy(level_);
  show_number();

  connect(level_, &QComboBox::activated, this, [this] {
    show_number();
    changed();
  });
  connect(number_, &QSpinBox::valueChanged, this, [this] {
    level_->setCurrentIndex(kOwnNumber);
    changed();
  });
}

void QualityRow::set_codec(Codec codec) {
  codec_ = codec;
  setEnabled(highest_crf(codec).has_value());
  show_number();
}

void QualityRow::show_number() {
  const std::optional<int> worst = highest_crf(codec_);
  if (!worst) return;
  const QSignalBlocker silence(number_);
  number_->setMaximum(*worst);
  if (level_->currentIndex() == kOwnNumber) return;
  const double part = kQualityLevels.at(level_->currentIndex()).part;
  number_->setValue(part > 0 ? static_cast<int>(std::lround(*worst * part)) : usual_crf(codec_));
}

std::optional<int> QualityRow::crf() const {
  return highest_crf(codec_) && level_->currentIndex() > 0 ? std::optional(number_->value()) : std::nullopt;
}

QJsonValue QualityRow::stored() const {
  return level_->currentIndex() == kOwnNumber ? QJsonValue(number_->value()) : level_->currentData().toString();
}

void QualityRow::restore(const QJsonValue& stored) {
  level_->setCurrentIndex(stored.isDouble() ? kOwnNumber : std::max(level_->findData(stored.toString()), 0));
  const QSignalBlocker silence(number_);
  number_->setValue(stored.toInt());
  show_number();
}

}  // namespace whet::ui
