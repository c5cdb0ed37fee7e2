#include "ui/model/queue_format.h"

#include <QJsonArray>
#include <QJsonDocument>

#include "core/error.h"
#include "core/text_file.h"
#include "ui/model/stored_fields.h"

namespace whet::ui {
namespace {

// A file's name can hold bytes that are not text.
QString path_to_json(const std::string& path) { return QByteArray::fromStdString(path).toPercentEncoding("/ "); }

std::string path_from_json(StoredFields& stored, const char* key) {
  const QByteArray encoded = QByteArray::fromStdString(stored.text(key).value_or(""));
  std::string path = QByteArray::fromPercentEncoding(encoded).toStdString();
  if (path.empty() || path.find('\0') != std::string::npos) throw Error("'{}' must be a file's name", key);
  return path;
}

QJsonArray list_from_json(StoredFields& stored, const char* key) {
  const QJsonValue list = stored.any(key).value_or(QJsonValue());
  if (!list.isArray()) throw Error("'{}' must be a list", key);
  return list.toArray();
}

QJsonObject delivery_to_json(const Delivery& delivery) {
  const auto box = [](const TargetSize& size) { return qt(fmt::format("{}x{}", size.width, size.height)); };
  QJsonObject stored{{"sdr", delivery.sdr}, {"location", delivery.keeps_location}, {"keep_date", delivery.keeps_date}};
  if (delivery.fit) stored["fit"] = box(*delivery.fit);
  if (delivery.clip_fit) stored["clip_fit"] = box(*delivery.clip_fit);
  if (delivery.most_bytes) stored["max_size"] = qint64{*delivery.most_bytes};
  return stored;
}

Delivery delivery_from_json(StoredFields stored) {
  Delivery delivery{.sdr = stored.flag("sdr").value_or(false),
                    .most_bytes = stored.whole<std::int64_t>("max_size", 1),
                    .keeps_location = stored.flag("location").value_or(true),
                    .keeps_date = stored.flag("keep_date").value_or(false)};
  if (const auto box = stored.text("fit")) delivery.fit = parse_box(*box);
  if (const auto box = stored.text("clip_fit")) delivery.clip_fit = parse_box(*box);
  stored.refuse_unread();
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
  if (job.view != View::kResult && !job.names.result.empty()) {
    stored["baseline_name"] = qt(job.names.baseline);
    stored["result_name"] = qt(job.names.result);
  }
  if (job.range.end) stored["end"] = *job.range.end;
  if (job.pinned) stored["pinned"] = chain_to_json(*job.pinned);
  if (job.encoding.codec) stored["codec"] = qt(name_of(*job.encoding.codec));
  if (job.encoding.crf) stored["crf"] = *job.encoding.crf;
  if (job.encoding.quality) stored["quality"] = *job.encoding.quality;
  if (job.source.sequence) stored["sequence_rate"] = job.source.sequence_rate;
  return stored;
}

Encoding encoding_from_json(StoredFields& stored) {
  Encoding encoding;
  encoding.codec = stored.choice<Codec>("codec", kCodecNames);
  encoding.crf = stored.whole<int>("crf", 0);
  encoding.quality = stored.whole<int>("quality", 1, kHighestQuality);
  encoding.speed = stored.required_choice<Speed>("speed", kSpeedNames);
  encoding.encoder = stored.choice<EncoderKind>("encoder", kEncoderKindNames).value_or(encoding.encoder);
  encoding.for_sending = stored.flag("for_sending").value_or(false);
  return encoding;
}

BatchSettings settings_from_json(StoredFields stored) {
  constexpr double kPastAnyClip = 1e12;
  BatchSettings settings{.size = stored.required_choice<OutputSize>("size", kOutputSizeNames)};
  ExportJob& job = settings.job;
  job.chain = chain_from_json(stored.any("chain").value_or(QJsonValue()));
  if (const auto pinned = stored.any("pinned")) job.pinned = chain_from_json(*pinned);
  job.backend = stored.required_choice<Backend>("backend", kBackendNames);
  job.view = stored.required_choice<View>("view", kViewNames);
  job.names = {stored.text("baseline_name").value_or(""), stored.text("result_name").value_or("")};
  job.wipe = stored.number("wipe", 0, 1).value_or(job.wipe);
  job.encoding = encoding_from_json(stored);
  job.existing = stored.flag("overwrite").value_or(false) ? Existing::kReplace : Existing::kKeep;
  job.range.start = stored.number("start", 0, kPastAnyClip).value_or(0);
  job.range.end = stored.number("end", 0, kPastAnyClip);
  job.source.deinterlace = stored.required_choice<Deinterlace>("deinterlace", kDeinterlaceNames);
  job.source.verify_tls = stored.flag("verify_tls").value_or(false);
  if (const auto rate = stored.number("sequence_rate", 1 / kPastAnyClip, kPastAnyClip)) {
    job.source.sequence = true;
    job.source.sequence_rate = *rate;
  }
  // Version 1 has none.
  if (const auto delivery = stored.any("delivery")) job.delivery = delivery_from_json({*delivery, "'delivery'"});
  stored.refuse_unread();
  return settings;
}

QJsonObject file_to_json(const BatchFile& file) {
  QJsonObject stored{
      {"input", path_to_json(file.input)}, {"output", path_to_json(file.output)}, {"bytes", qint64{file.bytes}}};
  if (file.still != is_named_like_still(file.input)) stored["still"] = file.still;
  if (file.found_output) stored["output_modified"] = qint64{*file.found_output};
  return stored;
}

BatchFile file_from_json(StoredFields stored) {
  BatchFile file{.input = path_from_json(stored, "input"),
                 .output = path_from_json(stored, "output"),
                 .bytes = stored.whole<std::int64_t>("bytes", 0).value_or(0),
                 .found_output = stored.whole<std::int64_t>("output_modified")};
  file.still = stored.flag("still").value_or(is_named_like_still(file.input));
  stored.refuse_unread();
  return file;
}

std::vector<ExportTask> tasks_from_json(StoredFields& root) {
  std::vector<ExportTask> tasks;
  for (const QJsonValue stored : list_from_json(root, "batches")) {
    StoredFields batch(stored, "a batch");
    const auto settings = std::make_shared<const BatchSettings>(
        settings_from_json({batch.any("settings").value_or(QJsonValue()), "'settings'"}));
    for (const QJsonValue file : list_from_json(batch, "files")) {
      tasks.push_back({.settings = settings, .file = file_from_json({file, "a file"})});
    }
  }
  return tasks;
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
  try {
    StoredFields root(parse_json_object(QByteArray::fromStdString(decode_text(text.toStdString(), "queue"))), "it");
    const std::optional<int> version = root.whole<int>("version", 1);
    if (!version) throw Error("it has no version number");
    if (*version <= kQueueVersion) return tasks_from_json(root);
  } catch (const Error& error) {
    throw Error("it is damaged ({})", error.what());
  }
  throw Error("it is from a newer Whet");
}

}  // namespace whet::ui
