#include "ui/dialogs/format_box.h"

#include "pipeline/batch/plan.h"
#include "ui/model/json_values.h"

namespace whet::ui {
namespace {

QString describe_format(const Container& container, Codec codec) {
  constexpr std::array kVideoCodecs{"H.264", "HEVC", "AV1", "VP9", "ProRes", "FFV1, lossless", "uncompressed"};
  const QString note = container.still ? "still picture" : kVideoCodecs.at(static_cast<std::size_t>(codec));
  return qt(container.extension).toUpper() + " (" + note + ")";
}

}  // namespace

FormatBox::FormatBox(const QString& name, Offer offer, int depth)
    : combo_(make_combo(name)), offer_(offer), depth_(depth) {
  if (offer != Offer::kAll) {
    formats_.push_back({.codec = offer == Offer::kStills ? Codec::kJpeg : Codec::kH264});
    combo_->addItem(offer == Offer::kStills ? "Each file's own, or else PNG" : "Each file's own, or else MP4");
  }
  for (const Container& container : containers()) {
    if (offer != Offer::kAll && container.still != (offer == Offer::kStills)) continue;
    for (const Codec codec : container.codecs) {
      formats_.push_back({.container = &container, .codec = codec});
      combo_->addItem(describe_format(container, codec));
    }
  }
  if (offer == Offer::kAll) select({.container = container(), .codec = usual_codec(*container())});
}

QString FormatBox::short_name() const {
  if (container() == nullptr) return "each file's own format";
  return is_still() ? qt(extension()).toUpper() : combo_->currentText();
}

std::optional<Codec> FormatBox::explicit_codec() const {
  return container() != nullptr && container()->codecs.size() > 1 ? std::optional(codec()) : std::nullopt;
}

void FormatBox::choose(const Container& container) {
  if (chosen().container != &container) select({.container = &container, .codec = usual_codec(container)});
}

void FormatBox::choose_for(Destination destination, bool still) {
  destination_ = destination;
  const auto named = [](const std::string& extension) { return &container_for("any." + extension); };
  if (destination == Destination::kEdit) {
    select({.container = named(still ? "tif" : "mov"), .codec = still ? Codec::kTiff : Codec::kProres});
  } else if (destination == Destination::kKeep && offer_ != Offer::kAll) {
    combo_->setCurrentIndex(0);
  } else {
    const char* for_sending = still ? kSendingStillExtension : kSendingClipExtension;
    const Container* usual = named(is_sent(destination) ? for_sending : still ? "png" : "mp4");
    select({.container = usual, .codec = usual_codec(*usual)});
  }
}

void FormatBox::select(const Format& format) {
  const auto found = std::ranges::find(formats_, format);
  if (found != formats_.end()) combo_->setCurrentIndex(static_cast<int>(found - formats_.begin()));
}

QJsonValue FormatBox::stored() const {
  QJsonObject format{{"extension", qt(extension())}, {"for", choice_to_json(destination_, kDestinationNames)}};
  if (explicit_codec() && codec() != usual_codec(*container())) format["codec"] = qt(name_of(codec()));
  return format;
}

void FormatBox::restore(const QJsonValue& stored) {
  if (choice_from_json<Destination>(stored["for"], kDestinationNames).value_or(Destination::kKeep) != destination_)
    return;
  const Container* container = find_container("any." + stored["extension"].toString().toStdString());
  if (container == nullptr) return;
  const std::optional<Codec> codec = choice_from_json<Codec>(stored["codec"], kCodecNames);
  select({.container = container, .codec = codec.value_or(usual_codec(*container))});
}

}  // namespace whet::ui
