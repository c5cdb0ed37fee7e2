// The encoder's quality, as a word and as its rate factor.
#pragma once

#include <QJsonValue>
#include <QSpinBox>

#include "media/output_format.h"
#include "ui/base/signal.h"
#include "ui/base/widgets.h"

namespace whet::ui {

class QualityRow : public QWidget {
 public:
  QualityRow();

  // Codecs have scales of their own, and some have none.
  void set_codec(Codec codec);
  // Empty for the encoder's default.
  std::optional<int> crf() const;

  QJsonValue stored() const;
  void restore(const QJsonValue& stored);

  Signal<> changed;

 private:
  void show_number();

  Codec codec_ = Codec::kH264;
  QComboBox* level_ = make_combo("Quality");
  QSpinBox* number_ = new QSpinBox;
};

}  // namespace whet::ui
