#include "ui/model/queue_format.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <algorithm>

#include "core/error.h"
#include "core/text.h"
#include "ui/model/json_values.h"

namespace whet::ui {
namespace {

// A file's name can hold bytes that are not text.
QString path_to_json(const std::string& path) { return QByteArray::fromStdString(path).toPercentEncoding("/ "); }

std::string path_from_json(const QJsonValue& value) {
  if (value.toString().isEmpty()) throw Error("a file has no name");
  return QByteArray::fromPercentEncoding(value.toString().toUtf8()).toStdString();
}

template <typename Choice>
Choice required_choice(const QJsonObject& stored, const char* key, std::span<const std::string_view> names) {
  const std::optional<Choice> choice = choice_from_json<Choice>(stored[key], names);
  if (!choice) throw Error("its '{}' is not one of {}", key, alternatives(names));
  return *choice;
}

QJsonObject delivery_to_json(const Delivery& delivery) {
  const auto box = [](const TargetSize& size) { return qt(fmt::format("{}x{}", size.width, size.height)); };
  QJsonObject stored{{"sdr", delivery.sdr}, {"location", delivery.keeps_location}, {"keep_date", delivery.keeps_date}};
  if (delivery.fit) stored["fit"] = box(*delivery.fit);
  if (delivery.clip_fit) stored["clip_fit"] = box(*delivery.clip_fit);
  if (delivery.most_bytes) stored["max_size"] = qint64{*delivery.most_bytes};
  return stored;
}

// Version 1 has none, which reads as the defaults.
Delivery delivery_from_json(const QJsonObject& stored) {
  Delivery delivery{.sdr = stored["sdr"].toBool(),
                    .keeps_location = stored["location"].toBool(true),
                    .keeps_date = stored["keep_date"].toBool()};
  if (stored.contains("fit")) delivery.fit = parse_box(stored["fit"].toString().toStdString());
  if (stored.contains("clip_fit")) delivery.clip_fit = parse_box(stored["clip_fit"].toString().toStdString());
  if (stored.contains("max_size")) delivery.most_bytes = stored["max_size"].toInteger();
  if (delivery.most_bytes && *delivery.most_bytes < 1) throw Error("its 'max_size' is not a number of bytes");
  return delivery;
}

QJsonObject settings_to_json(const BatchSettings& settings) {
  const ExportJob& job = settings.job;
  QJsonObject stored{{"chain", chain_to_json(job.chain)},
                     {"backend", choice_to_json(job.backend, kBackendNames)},
                     {"view", choice_to_json(job.view, kViewNames)},
                     {"wipe", job.wipe},
                     {"size", choice_to_json(settings.size, kOutputSizeNames)},
                     {"speed", choice_to_json(job.encoding.speed, kSpeedNames)},
                     {"encoder", choice_to_json(job.encoding.encoder, kEncoderKindNames)},
                     {"for_sending", job.encoding.for_sending},
                     {"delivery", delivery_to_json(job.delivery)},
                     {"deinterlace", choice_to_json(job.source.deinterlace, kDeinterlaceNames)},
                     {"verify_tls", job.source.verify_tls},
                     {"overwrite", job.existing == Existing::kReplace},
                     {"start", job.range.start}};
  if (job.range.end) stored["end"] = *job.range.end;
  if (job.pinned) stored["pinned"] = chain_to_json(*job.pinned);
  if (job.encoding.codec) stored["codec"] = qt(name_of(*job.encoding.codec));
  if (job.encoding.crf) stored["crf"] = *job.encoding.crf;
  if (job.encoding.quality) stored["quality"] = *job.encoding.quality;
  if (job.source.sequence) stored["sequence_rate"] = job.source.sequence_rate;
  return stored;
}

BatchSettings settings_from_json(const QJsonObject& stored) {
  BatchSettings settings{.size = required_choice<OutputSize>(stored, "size", kOutputSizeNames)};
  ExportJob& job = settings.job;
  job.chain = chain_from_json(stored["chain"]);
  job.backend = required_choice<Backend>(stored, "backend", kBackendNames);
  job.view = required_choice<View>(stored, "view", kViewNames);
  job.wipe = std::clamp(stored["wipe"].toDouble(job.wipe), 0.0, 1.0);
  job.encoding.speed = required_choice<Speed>(stored, "speed", kSpeedNames);
  job.source.deinterlace = required_choice<Deinterlace>(stored, "deinterlace", kDeinterlaceNames);
  job.source.verify_tls = stored["verify_tls"].toBool();
  job.existing = stored["overwrite"].toBool() ? Existing::kReplace : Existing::kKeep;
  job.range.start = std::max(stored["start"].toDouble(), 0.0);
  if (stored.contains("end")) job.range.end = stored["end"].toDouble();
  if (stored.contains("pinned")) job.pinned = chain_from_json(stored["pinned"]);
  if (stored.contains("codec")) job.encoding.codec = required_choice<Codec>(stored, "codec", kCodecNames);
  if (stored.contains("crf")) job.encoding.crf = stored["crf"].toInt(-1);
  if (stored.contains("quality"))
    job.encoding.quality = std::clamp(stored["quality"].toInt(kHighestQuality), 1, kHighestQuality);
  if (stored.contains("encoder"))
    job.encoding.encoder = required_choice<EncoderKind>(stored, "encoder", kEncoderKindNames);
  job.encoding.for_sending = stored["for_sending"].toBool();
  job.delivery = delivery_from_json(stored["delivery"].toObject());
  if (const double rate = stored["sequence_rate"].toDouble(); rate > 0) {
    job.source.sequence = true;
    job.source.sequence_rate = rate;
  }
  return settings;
}

QJsonObject file_to_json(const BatchFile& file) {
  QJsonObject stored{
      {"input", path_to_json(file.input)}, {"output", path_to_json(file.output)}, {"bytes", qint64{file.bytes}}};
  if (file.still != is_named_like_still(file.input)) stored["still"] = file.still;
  if (file.found_output) stored["output_modified"] = qint64{*file.found_output};
  return stored;
}

BatchFile file_from_json(const QJsonObject& stored) {
  BatchFile file{.input = path_from_json(stored["input"]),
                 .output = path_from_json(stored["output"]),
                 .bytes = std::max<qint64>(stored["bytes"].toInteger(), 0)};
  file.still = stored["still"].toBool(is_named_like_still(file.input));
  if (stored.contains("output_modified")) file.found_output = stored["output_modified"].toInteger();
  return file;
}

}  // namespace

QByteArray format_queue(std::span<const ExportTask> tasks) {
  QJsonArray batches;
  for (auto task = tasks.begin(); task != tasks.end();) {
    const BatchSettings* settings = task->settings.get();
    QJsonArray files;
    for (; task != tasks.end() && task->settings.get() == settings; ++task) files << file_to_json(task->file);
    batches << QJsonObject{{"settings", settings_to_json(*settings)}, {"files", files}};
  }
  return QJsonDocument(QJsonObject{{"version", kQueueVersion}, {"batches", batches}}).toJson();
}

std::vector<ExportTask> parse_queue(const QByteArray& text) {
  const QJsonObject root = QJsonDocument::fromJson(text).object();
  const int version = root["version"].toInt();
  if (version > kQueueVersion) throw Error("it is from a newer Whet");
  if (version < 1 || !root["batches"].isArray()) throw Error("it is damaged");
  std::vector<ExportTask> tasks;
  for (const QJsonValue batch : root["batches"].toArray()) {
    const auto settings = std::make_shared<const BatchSettings>(settings_from_json(batch["settings"].toObject()));
    for (const QJsonValue file : batch["files"].toArray()) {
      tasks.push_back({.settings = settings, .file = file_from_json(file.toObject())});
    }
  }
  return tasks;
}

}  // namespace whet::ui
