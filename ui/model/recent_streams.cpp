#include "ui/model/recent_streams.h"

#include <QFileInfo>
#include <QJsonArray>

#include "media/input/url_secrets.h"

namespace whet::ui {

RecentStreams::RecentStreams(Events& events, Preferences& preferences, const Session& session)
    : preferences_(preferences) {
  events.changed.connect(&lifetime_, [this, &session, last = std::string()]() mutable {
    if (session.status().input.phase != InputState::Phase::kOpen || session.input() == last) return;
    last = session.input();
    if (qt(last).contains("://") && !QFileInfo::exists(qt(last))) add(last);
  });
}

std::vector<RecentStream> RecentStreams::all() const {
  std::vector<RecentStream> streams;
  for (const auto& stored : preferences_.get("recent_streams").toArray()) {
    const QJsonObject entry = stored.toObject();
    RecentStream& stream = streams.emplace_back(RecentStream{.shown = entry["address"].toString().toStdString()});
    if (const auto known = addresses_.find(stream.shown); known != addresses_.end()) {
      stream.address = known->second;
    } else if (entry["whole"].toBool()) {
      stream.address = stream.shown;
    }
  }
  return streams;
}

void RecentStreams::add(const std::string& address) {
  constexpr int kMostStreams = 8;
  const std::string shown = without_secrets(address);
  addresses_[shown] = address;
  QJsonArray entries{QJsonObject{{"address", qt(shown)}, {"whole", shown == address}}};
  for (const auto& stored : preferences_.get("recent_streams").toArray()) {
    if (stored.toObject()["address"] != qt(shown) && entries.size() < kMostStreams) entries << stored;
  }
  preferences_.set("recent_streams", entries);
}

}  // namespace whet::ui
