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
  // Both are 0 for the default.
  double part;  // of a video codec's own scale, on which 1 is the worst
  int of_stills;
};

constexpr std::array<QualityLevel, 3> kQualityLevels{
    {{"lossless", "Visually lossless", 0, 0}, {"good", "Good", 0.46, 80}, {"small", "Small file", 0.58, 60}}};
constexpr int kOwnNumber = kQualityLevels.size();

}  // namespace

QualityRow::QualityRow(Of kind)
    : of_stills_(kind == Of::kStills),
      codec_(of_stills_ ? Codec::kJpeg : Codec::kH264),
      level_(make_combo(of_stills_ ? "Still quality" : "Quality")) {
  for (const QualityLevel& level : kQualityLevels) level_->addItem(level.title, level.key);
  level_->addItem("Your own number");
  number_->setAccessibleName(of_stills_ ? "Quality number" : "Rate factor");
  number_->findChild<QLineEdit*>()->setAccessibleName(number_->accessibleName() + " value");
  number_->setPrefix(of_stills_ ? "" : "CRF ");
  number_->setRange(of_stills_ ? 1 : 0, kHighestQuality);
  number_->setButtonSymbols(QAbstractSpinBox::NoButtons);
  number_->setMinimumWidth(fontMetrics().horizontalAdvance("CRF 0000"));
  number_->setToolTip(as_tooltip(of_stills_
                                     ? "From 1 to 100. Higher gives a better picture and a larger file."
                                     : "The encoder's rate factor. Lower gives a better picture and a larger file."));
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
  setEnabled(has_scale());
  show_number();
}

void QualityRow::reset(bool for_sending) {
  for_sending_ = for_sending;
  level_->setItemText(0, for_sending ? "Automatic" : kQualityLevels.front().title);
  level_->setCurrentIndex(0);
  show_number();
}

int QualityRow::number_of_level() const {
  if (level_->currentIndex() == 0) {
    if (of_stills_) return for_sending_ ? kSendingQuality : kHighestQuality;
    return for_sending_ ? sending_crf(codec_) : usual_crf(codec_);
  }
  const QualityLevel& level = kQualityLevels.at(level_->currentIndex());
  return of_stills_ ? level.of_stills : static_cast<int>(std::lround(*highest_crf(codec_) * level.part));
}

void QualityRow::show_number() {
  if (!has_scale()) return;
  const QSignalBlocker silence(number_);
  if (!of_stills_) number_->setMaximum(*highest_crf(codec_));
  if (level_->currentIndex() != kOwnNumber) number_->setValue(number_of_level());
}

std::optional<int> QualityRow::number() const {
  return has_scale() && level_->currentIndex() > 0 ? std::optional(number_->value()) : std::nullopt;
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
