#include "ui/model/preferences.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <climits>

#include "core/error.h"
#include "core/pending_file.h"
#include "core/text_file.h"
#include "ui/model/stored_fields.h"

namespace whet::ui {
namespace {

void check_camera(StoredFields camera) {
  camera.whole<int>("width", 0);
  camera.whole<int>("height", 0);
  camera.number("rate", 0, INT_MAX);
  camera.text("pixel_format");
  const QJsonValue stored = camera.any("controls").value_or(QJsonObject());
  StoredFields controls(stored, "'controls'");
  for (const QString& id : stored.toObject().keys()) controls.whole<int>(id.toUtf8().constData());
}

// A value of another kind would pass for the default, and then be written over. The chain, the strength and the view
// are checked by their readers.
void check_kinds(QJsonObject stored) {
  for (const QString& key : stored.keys()) {
    if (stored.value(key).isNull()) stored.remove(key);
  }
  StoredFields fields(stored, "it");
  for (const char* key : {"apart", "filters", "loop", "loupe", "muted", "panel", "plots", "plots_folded"})
    fields.flag(key);
  for (const char* key : {"capture_folder", "geometry", "microphone", "preset", "splitter"}) fields.text(key);
  fields.whole<int>("volume", 0, 100);
  for (const char* key : {"recent", "recent_streams"}) {
    if (stored.contains(key) && !stored.value(key).isArray()) throw Error("'{}' must be a list", key);
  }
  for (const char* key : {"built_in", "cameras", "export", "plotted"}) {
    if (stored.contains(key) && !stored.value(key).isObject()) throw Error("'{}' must be a JSON object", key);
  }
  for (const QJsonValue camera : stored.value("cameras").toObject()) check_camera({camera, "a camera"});
}

}  // namespace

Preferences::Preferences(Events& events, std::filesystem::path file) : events_(events), file_(std::move(file)) {
  save_soon_.setSingleShot(true);
  save_soon_.setInterval(2000);
  QObject::connect(&save_soon_, &QTimer::timeout, &save_soon_, [this] { save(); });
  try {
    load();
  } catch (const Error& error) {
    leave_file_alone(error.what());
  }
}

Preferences::~Preferences() {
  if (save_soon_.isActive()) save();
}

void Preferences::load() {
  if (std::error_code unreadable; !std::filesystem::exists(file_, unreadable)) return;
  const QByteArray text = QByteArray::fromStdString(read_text_file(file_));
  QJsonObject stored;
  try {
    stored = parse_json_object(text);
    if (stored.value("version").toInt() < 1) throw Error("it has no version number");
  } catch (const Error& error) {
    report_damage(error.what());
    return;
  }
  if (stored.value("version").toInt() > kPreferencesVersion) throw Error("{} is from a newer Whet", file_.string());
  values_ = stored;
  try {
    check_kinds(stored);
  } catch (const Error& error) {
    report_damage(error.what());
  }
}

void Preferences::report_damage(std::string_view cause) {
  if (!file_.empty()) leave_file_alone(fmt::format("{} is damaged ({}); mend or delete it", file_.string(), cause));
}

void Preferences::leave_file_alone(const std::string& why) {
  file_.clear();
  events_.dispatcher.post([&events = events_, text = qt(why) + ". This window's settings will not be kept."] {
    events.notice({.kind = Notice::Kind::kWarning, .text = text, .topic = "settings"});
  });
}

void Preferences::save() {
  if (file_.empty()) return;
  values_["version"] = kPreferencesVersion;
  events_.worker.run([file = file_, text = QJsonDocument(values_).toJson().toStdString()] {
    std::error_code reported_by_the_write;
    std::filesystem::create_directories(file.parent_path(), reported_by_the_write);
    write_file_atomically(file, text, Existing::kReplace);
    return Task();
  });
}

void Preferences::set(const QString& key, const QJsonValue& value) {
  if (values_.value(key) == value) return;
  values_[key] = value;
  save_soon_.start();
}

QStringList Preferences::recent_files() const { return get("recent").toVariant().toStringList(); }

void Preferences::add_recent_file(const QString& path) {
  constexpr int kMostRecentFiles = 8;
  QStringList files = recent_files();
  files.removeAll(path);
  files.prepend(path);
  set("recent", QJsonArray::fromStringList(files.mid(0, kMostRecentFiles)));
}

}  // namespace whet::ui
