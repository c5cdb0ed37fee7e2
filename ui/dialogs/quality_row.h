// The encoder's quality, as a word and as its number.
#pragma once

#include <QJsonValue>
#include <QSpinBox>
#include <cstdint>

#include "media/output_format.h"
#include "ui/base/signal.h"
#include "ui/base/widgets.h"

namespace whet::ui {

class QualityRow : public QWidget {
 public:
  enum class Of : std::uint8_t { kVideos, kStills };  // a rate factor, or a quality from 1 to 100

  explicit QualityRow(Of kind);

  // Codecs have scales of their own, and some have none.
  void set_codec(Codec codec);
  // To the default, which is another for sending.
  void reset(bool for_sending);
  // Empty for the default.
  std::optional<int> number() const;

  QJsonValue stored() const;
  void restore(const QJsonValue& stored);

  Signal<> changed;

 private:
  bool has_scale() const { return of_stills_ ? takes_quality(codec_) : highest_crf(codec_).has_value(); }
  int number_of_level() const;
  void show_number();

  bool of_stills_;
  bool for_sending_ = false;
  Codec codec_;
  QComboBox* level_;
  QSpinBox* number_ = new QSpinBox;
};

}  // namespace whet::ui
