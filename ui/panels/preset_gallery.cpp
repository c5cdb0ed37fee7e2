#include "ui/panels/preset_gallery.h"

#include <QAbstractItemView>
#include <QEvent>
#include <QPainter>
#include <algorithm>

#include "core/error.h"
#include "pipeline/playback/close_up.h"
#include "ui/base/images.h"
#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

constexpr int kCloseUpMargin = 4;
constexpr int kGalleryWidth = 540;

}  // namespace

PresetGallery::PresetGallery(Workspace& workspace, QComboBox& presets)
    : QStyledItemDelegate(&presets), workspace_(workspace), list_(*presets.view()) {
  presets.setItemDelegate(this);
  list_.setMinimumWidth(kGalleryWidth);
  list_.installEventFilter(this);
}

// All the presets fit the screen at once, unless there are very many.
QSize PresetGallery::close_up_size() const {
  const int each = room_for(list_, {0, 1000}).height() * 9 / 10 / static_cast<int>(workspace_.presets.entries().size());
  return {220, std::clamp(each - 2 * kCloseUpMargin, 4 * list_.fontMetrics().height(),
                          std::max(84, 4 * list_.fontMetrics().height()))};
}

bool PresetGallery::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::Show) try_presets();
  if (event->type() == QEvent::Hide) trials_.request_stop();
  return false;
}

void PresetGallery::try_presets() {
  close_ups_.clear();
  std::exchange(trials_, {}).request_stop();
  if (!workspace_.session.preview()) return;
  const Frame frame = workspace_.session.preview()->input;
  const QSize size = close_up_size() * list_.devicePixelRatioF();
  const auto spot = std::make_shared<std::optional<Spot>>();  // the jobs run in order
  const std::vector<PresetShelf::Entry>& entries = workspace_.presets.entries();
  for (std::size_t index = 0; index < entries.size(); ++index) {
    if (!entries[index].problem.empty()) continue;
    const Chain chain = with_strength(entries[index].preset.chain, workspace_.document.strength());
    workspace_.events.worker.run([this, frame, size, spot, index, chain, stop = trials_.get_token()]() -> Task {
      if (stop.stop_requested()) return {};
      if (!*spot) *spot = most_detailed_spot(frame, size.width(), size.height());
      try {
        return [this, index, stop, close_up = draw_trial(chain, frame, **spot, size.width(), size.height())] {
          if (stop.stop_requested()) return;
          close_ups_[index] = close_up;
          list_.viewport()->update();
        };
      } catch (const Error&) {
        // Choosing that preset says why it cannot run.
        return {};
      }
    });
  }
}

QSize PresetGallery::sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const {
  const bool is_separator = index.data().toString().isEmpty();
  const int height = workspace_.session.preview() ? close_up_size().height() : 3 * option.fontMetrics.height();
  return {kGalleryWidth - 20, (is_separator ? 0 : height) + 2 * kCloseUpMargin};
}

void PresetGallery::paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
  if (index.data().toString().isEmpty()) {
    painter->fillRect(option.rect.left(), option.rect.center().y(), option.rect.width(), 1, colour::kTrack);
    return;
  }
  painter->save();
  if (option.state.testFlag(QStyle::State_Selected)) painter->fillRect(option.rect, colour::kSelection);
  QRect room = option.rect.marginsRemoved(QMargins() + kCloseUpMargin);
  const std::size_t entry = index.data(Qt::UserRole).toULongLong();
  if (workspace_.session.preview()) {
    painter->fillRect(QRect(room.topLeft(), close_up_size()), colour::kStage);
    if (const auto found = close_ups_.find(entry); found != close_ups_.end()) {
      const QImage image = as_image(found->second);
      painter->drawImage(QRectF(room.topLeft(), QSizeF(image.size()) / list_.devicePixelRatioF()), image);
    }
    room.setLeft(room.left() + close_up_size().width());
  }
  room.adjust(8, 0, 0, 0);
  painter->setPen(colour::kText);
  painter->setFont(scaled_font(list_, 1, true));
  painter->drawText(room, painter->fontMetrics().elidedText(index.data().toString(), Qt::ElideRight, room.width()));
  if (const auto& entries = workspace_.presets.entries(); entry < entries.size()) {
    const auto& [preset, own, problem] = entries[entry];
    room.setTop(room.top() + painter->fontMetrics().height() + 2);
    painter->setPen(colour::kQuietText.lighter(115));
    painter->setFont(scaled_font(list_, 0.92));
    painter->drawText(room, Qt::TextWordWrap, qt(problem.empty() ? preset.description : problem));
  }
  painter->restore();
}

}  // namespace whet::ui
