// Where an export is going, from which all its details follow.
#pragma once

#include <QButtonGroup>
#include <array>
#include <cstdint>
#include <string_view>

#include "ui/base/signal.h"
#include "ui/base/widgets.h"

namespace whet::ui {

enum class Destination : std::uint8_t { kKeep, kSend, kFitSize, kEdit };
inline constexpr std::array<std::string_view, 4> kDestinationNames{"keep", "send", "fit", "edit"};

inline bool is_sent(Destination destination) {
  return destination == Destination::kSend || destination == Destination::kFitSize;
}

class DestinationRow : public QWidget {
 public:
  explicit DestinationRow(Destination initial);

  Destination chosen() const { return static_cast<Destination>(buttons_.checkedId()); }

  // Also when the same one is chosen again.
  Signal<> picked;

 private:
  void explain();

  QButtonGroup buttons_;
  QLabel* meaning_ = make_label({}, colour::kQuietText);
};

}  // namespace whet::ui
