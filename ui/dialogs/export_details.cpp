#include "ui/dialogs/export_details.h"

#include <algorithm>

#include "ui/model/json_values.h"

namespace whet::ui {
namespace {

// An export only reduces. Enlarging is Upscale's job, where the preview shows it.
constexpr std::array<std::string_view, 3> kSizeLimits{"720p", "1080p", "4k"};
constexpr int kSizeForSending = kSizeLimits.size() + 1;

void restore_choice(QComboBox& box, const QJsonValue& stored, std::span<const std::string_view> names) {
  box.setCurrentIndex(choice_from_json<int>(stored, names).value_or(box.currentIndex()));
}

}  // namespace

ExportDetails::ExportDetails(QFormLayout& form, std::vector<FormatRow> formats, Destination destination,
                             const QJsonObject& memory, bool upscales)
    : QObject(&form),
      form_(form),
      formats_(std::move(formats)),
      upscales_(upscales),
      for_sending_(is_sent(destination)) {
  fold_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  fold_->setIconSize({12, 12});
  fold_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  size_->addItems({"As in the preview", "At most 720p", "At most 1080p", "At most 4K", "Videos at most 1080p"});
  size_->setToolTip("To enlarge the picture, use Upscale in the side panel.");
  speed_->addItems({"Fast", "Balanced", "Slow, for the best picture at the size"});
  for (const std::string_view view : kViewNames) view_->addItem(as_title(view));

  form.addRow(fold_);
  for (const auto& [label, box] : formats_) form.addRow(label, box->widget());
  form.addRow("&Size", size_);
  form.addRow(formats_.size() > 1 ? "Videos' &quality" : "&Quality", quality_);
  form.addRow(formats_.size() > 1 ? "Stills' qua&lity" : "Qua&lity", still_quality_);
  form.addRow("&Encoding", speed_);
  form.addRow("&View", view_);
  for (QCheckBox* box : {sdr_, no_location_, date_, hardware_}) {
    form.addRow({}, box);
    connect(box, &QCheckBox::clicked, this, [this] { note_change(); });
  }
  for (QComboBox* box : {size_, speed_, view_}) connect(box, &QComboBox::activated, this, [this] { note_change(); });
  for (const FormatRow& row : formats_) {
    // After the dialog has followed it.
    connect(row.box->widget(), &QComboBox::activated, this, [this] { note_change(); }, Qt::QueuedConnection);
  }
  for (QualityRow* row : {quality_, still_quality_}) row->changed.connect(this, [this] { note_change(); });
  connect(fold_, &QToolButton::clicked, this, [this] {
    unfolded_ = !unfolded_;
    refresh();
    resized();
  });
  reset_for(destination);
  restore(memory);
}

// The date and the graphics card are tastes, whatever the destination.
void ExportDetails::reset_for(Destination destination) {
  for_sending_ = is_sent(destination);
  size_->setCurrentIndex(usual_size());
  speed_->setCurrentIndex(static_cast<int>(Speed::kBalanced));
  view_->setCurrentIndex(static_cast<int>(View::kResult));
  sdr_->setChecked(for_sending_ && kForSending.sdr);
  no_location_->setChecked(for_sending_ && !kForSending.keeps_location);
  for (QualityRow* row : {quality_, still_quality_}) row->reset(for_sending_);
  refresh();
}

// Whoever has asked for a size means it, also for sending.
int ExportDetails::usual_size() const { return for_sending_ && !upscales_ ? kSizeForSending : 0; }

// The size and the view are choices about one input, and are not remembered.
void ExportDetails::restore(const QJsonObject& memory) {
  restore_choice(*speed_, memory["speed"], kSpeedNames);
  quality_->restore(memory["quality"]);
  still_quality_->restore(memory["still_quality"]);
  sdr_->setChecked(memory["sdr"].toBool(sdr_->isChecked()));
  no_location_->setChecked(!memory["location"].toBool(!no_location_->isChecked()));
  date_->setChecked(memory["keep_date"].toBool());
  hardware_->setChecked(memory["hardware"].toBool());
  unfolded_ = memory["details"].toBool();
  refresh();
}

void ExportDetails::store(QJsonObject& memory) const {
  memory["speed"] = choice_to_json(speed_->currentIndex(), kSpeedNames);
  memory["quality"] = quality_->stored();
  memory["still_quality"] = still_quality_->stored();
  memory["sdr"] = sdr_->isChecked();
  memory["location"] = !no_location_->isChecked();
  memory["keep_date"] = date_->isChecked();
  memory["hardware"] = hardware_->isChecked();
  memory["details"] = unfolded_;
}

void ExportDetails::note_change() {
  refresh();
  changed();
}

const FormatBox* ExportDetails::format_for(bool stills) const {
  const auto found = std::ranges::find(formats_, stills, [](const FormatRow& row) { return row.box->is_still(); });
  return found != formats_.end() ? found->box : nullptr;
}

void ExportDetails::refresh() {
  const FormatBox* videos = format_for(false);
  const FormatBox* stills = format_for(true);
  if (videos != nullptr) quality_->set_codec(videos->codec());
  if (stills != nullptr) still_quality_->set_codec(stills->codec());
  for (QWidget* control : std::initializer_list<QWidget*>{speed_, hardware_})
    control->setEnabled(quality_->isEnabled());

  for (const FormatRow& row : formats_) form_.setRowVisible(row.box->widget(), unfolded_);
  for (QWidget* control : std::initializer_list<QWidget*>{size_, view_, sdr_, no_location_, date_}) {
    form_.setRowVisible(control, unfolded_);
  }
  for (QWidget* control : std::initializer_list<QWidget*>{quality_, speed_, hardware_}) {
    form_.setRowVisible(control, unfolded_ && videos != nullptr);
  }
  form_.setRowVisible(still_quality_, unfolded_ && stills != nullptr);
  fold_->setIcon(icon(unfolded_ ? Icon::kDown : Icon::kRight));
  fold_->setText(unfolded_ ? "Details" : "Details: " + digest());
  fold_->setToolTip(unfolded_ ? QString() : as_tooltip(digest()));
}

// What is remembered must not work unseen, so whatever differs from the destination's own comes first.
QString ExportDetails::digest() const {
  QStringList parts;
  if (view_->currentIndex() != static_cast<int>(View::kResult)) parts << view_->currentText();
  if (size_->currentIndex() != usual_size()) parts << size_->currentText();
  if (format_for(false) != nullptr && quality_->number()) parts << QString("CRF %1").arg(*quality_->number());
  if (format_for(true) != nullptr && still_quality_->number())
    parts << QString("quality %1").arg(*still_quality_->number());
  if (sdr_->isChecked() != for_sending_) parts << (for_sending_ ? "keeps HDR" : "no HDR");
  if (no_location_->isChecked() != for_sending_) parts << (for_sending_ ? "tells the place" : "no place");
  for (const FormatRow& row : formats_) parts << row.box->short_name();
  parts.removeDuplicates();
  return parts.join(", ");
}

BatchSettings ExportDetails::applied_to(ExportJob job) const {
  const bool has_videos = format_for(false) != nullptr;
  job.encoding.crf = has_videos ? quality_->number() : std::nullopt;
  job.encoding.quality = format_for(true) != nullptr ? still_quality_->number() : std::nullopt;
  job.encoding.speed = static_cast<Speed>(speed_->currentIndex());
  const bool in_hardware = has_videos && hardware_->isEnabled() && hardware_->isChecked();
  job.encoding.encoder = in_hardware ? EncoderKind::kHardware : EncoderKind::kSoftware;
  job.encoding.for_sending = for_sending_;
  job.delivery.sdr = sdr_->isChecked();
  job.delivery.keeps_location = !no_location_->isChecked();
  job.delivery.keeps_date = date_->isChecked();
  job.view = static_cast<View>(view_->currentIndex());
  if (job.view == View::kResult) job.pinned.reset();
  if (const int size = size_->currentIndex(); size == kSizeForSending) {
    job.delivery.clip_fit = kForSending.clip_fit;
  } else if (size > 0) {
    job.delivery.fit = parse_box(kSizeLimits.at(size - 1));
  }
  return {.job = std::move(job)};
}

}  // namespace whet::ui
