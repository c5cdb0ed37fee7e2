// A choice of container and codec.
#pragma once

#include <QJsonValue>
#include <cstdint>

#include "media/output_format.h"
#include "ui/dialogs/destination_row.h"

namespace whet::ui {

class FormatBox {
 public:
  enum class Offer : std::uint8_t { kAll, kVideos, kStills };  // the last two begin with "each file's own"

  // `depth` is the input's, on which a container's usual codec depends.
  FormatBox(const QString& name, Offer offer, int depth = 8);

  QComboBox* widget() const { return combo_; }
  // Null for each file's own.
  const Container* container() const { return chosen().container; }
  std::string extension() const { return container() != nullptr ? std::string(container()->extension) : ""; }
  Codec codec() const { return chosen().codec; }
  bool is_still() const { return container() != nullptr ? container()->still : offer_ == Offer::kStills; }
  QString short_name() const;
  // Empty where the container leaves no choice.
  std::optional<Codec> explicit_codec() const;

  // With its usual codec, unless it is chosen already.
  void choose(const Container& container);
  void choose_for(Destination destination, bool still);

  // A usual codec is not stored, so that a later input of another depth gets its own.
  QJsonValue stored() const;
  // After choose_for(). What was stored for another destination is passed over.
  void restore(const QJsonValue& stored);

 private:
  struct Format {
    const Container* container = nullptr;
    Codec codec = Codec::kH264;

    bool operator==(const Format&) const = default;
  };

  const Format& chosen() const { return formats_.at(combo_->currentIndex()); }
  Codec usual_codec(const Container& container) const {
    return choose_codec(container, {.for_sending = is_sent(destination_)}, depth_);
  }
  void select(const Format& format);

  QComboBox* combo_;
  Offer offer_;
  int depth_;
  Destination destination_ = Destination::kKeep;
  std::vector<Format> formats_;
};

}  // namespace whet::ui
