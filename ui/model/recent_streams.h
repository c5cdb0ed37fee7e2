// The streams that were opened last. Their passwords and keys are never stored, and last only as long as the window.
#pragma once

#include <map>
#include <optional>

#include "ui/model/session.h"

namespace whet::ui {

struct RecentStream {
  std::string shown;
  std::optional<std::string> address;  // nothing if its secrets must be typed again
};

class RecentStreams {
 public:
  RecentStreams(Events& events, Preferences& preferences, const Session& session);

  // Newest first.
  std::vector<RecentStream> all() const;

 private:
  void add(const std::string& address);

  Preferences& preferences_;
  std::map<std::string, std::string> addresses_;  // by what is shown
  QObject lifetime_;
};

}  // namespace whet::ui
