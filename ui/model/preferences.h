// What the window remembers between runs, as versioned JSON. A file that is damaged, or from a newer Whet,
// is never overwritten.
#pragma once

#include <QJsonObject>
#include <QStringList>
#include <QTimer>
#include <filesystem>

#include "ui/model/events.h"

namespace whet::ui {

inline constexpr int kPreferencesVersion = 1;

class Preferences {
 public:
  Preferences(Events& events, std::filesystem::path file);
  Preferences(const Preferences&) = delete;
  Preferences& operator=(const Preferences&) = delete;
  ~Preferences();

  QJsonValue get(const QString& key) const { return values_.value(key); }
  void set(const QString& key, const QJsonValue& value);
  // For a stored value that cannot be used. The user is told, once, and the file stays as it is.
  void report_damage(std::string_view cause);

  // Newest first.
  QStringList recent_files() const;
  void add_recent_file(const QString& path);

 private:
  void load();
  void save();
  void leave_file_alone(const std::string& why);

  Events& events_;
  std::filesystem::path file_;  // empty when nothing may be written
  QJsonObject values_;
  QTimer save_soon_;
};

}  // namespace whet::ui
