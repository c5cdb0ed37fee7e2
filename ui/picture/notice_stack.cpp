#include "ui/picture/notice_stack.h"

#include <QAccessible>
#include <QClipboard>
#include <QGuiApplication>
#include <QHBoxLayout>
#include <QTimer>
#include <algorithm>

#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

QString whole_text(const Notice& notice) { return (QStringList(notice.text) + notice.commands).join('\n'); }

}  // namespace

NoticeStack::NoticeStack(Events& events, QWidget& host) : QObject(&host), host_(host) {
  events.notice.connect(this, [this](const Notice& notice) { show_notice(notice); });
}

void NoticeStack::show_notice(const Notice& notice) {
  constexpr std::size_t kMostNotices = 3;
  const auto replaced = std::ranges::find_if(shown_, [&](const Shown& old) {
    return notice.topic.isEmpty() ? old.notice.text == notice.text : old.notice.topic == notice.topic;
  });
  if (replaced != shown_.end()) dismiss(replaced->card);
  if (notice.text.isEmpty()) return;
  if (shown_.size() == kMostNotices) {
    dismiss(std::ranges::min(shown_, {}, [](const Shown& old) { return old.notice.kind; }).card);
  }

  QWidget* card = make_card(notice);
  card->setParent(&host_);
  shown_.push_back({.card = card, .notice = notice});
  arrange();
  card->show();
  QAccessibleEvent alert(card, QAccessible::Alert);
  QAccessible::updateAccessibility(&alert);
  if (notice.kind != Notice::Kind::kError) {
    QTimer::singleShot(notice.kind == Notice::Kind::kNews ? 6000 : 12000, card, [this, card] { dismiss(card); });
  }
}

QWidget* NoticeStack::make_card(const Notice& notice) {
  constexpr std::array kOutlines{colour::kTrack, colour::kWarning, colour::kDanger};
  auto* card = new Card(colour::kCard, kOutlines.at(static_cast<std::size_t>(notice.kind)));
  card->setObjectName("notice");
  card->setAccessibleName(notice.text);
  card->setAttribute(Qt::WA_NoMousePropagation);
  auto* row = new QHBoxLayout(card);
  row->setContentsMargins(14, 8, 8, 8);
  row->setSpacing(10);
  QLabel* text = make_label(whole_text(notice));
  text->setWordWrap(true);
  text->setTextInteractionFlags(Qt::TextSelectableByMouse);
  text->setFocusPolicy(Qt::NoFocus);
  row->addWidget(text, 1);
  if (!notice.commands.isEmpty()) {
    row->addWidget(
        make_button("Copy", [lines = notice.commands] { QGuiApplication::clipboard()->setText(lines.join('\n')); }));
  }
  if (notice.remedy) {
    row->addWidget(make_button(notice.remedy_name, [this, card, remedy = notice.remedy] {
      dismiss(card);
      remedy();
    }));
  }
  row->addWidget(make_icon_button(Icon::kClose, "Dismiss", [this, card] { dismiss(card); }));
  return card;
}

bool NoticeStack::dismiss_newest() {
  if (shown_.empty()) return false;
  dismiss(shown_.back().card);
  return true;
}

void NoticeStack::dismiss(QWidget* card) {
  std::erase_if(shown_, [&](const Shown& old) { return old.card == card; });
  if (card->isAncestorOf(host_.window()->focusWidget())) host_.setFocus();
  card->hide();
  card->deleteLater();
  arrange();
}

void NoticeStack::arrange() {
  constexpr int kMargin = 10;
  constexpr int kWidest = 840;
  int top = kMargin;
  for (const auto& [card, notice] : shown_) {
    const int controls = 70 + (notice.remedy ? host_.fontMetrics().horizontalAdvance(notice.remedy_name) + 60 : 0) +
                         (notice.commands.isEmpty() ? 0 : 80);
    const int wanted = host_.fontMetrics().size(0, whole_text(notice)).width() + controls;
    const int width = std::min({wanted, kWidest, host_.width() - 2 * kMargin});
    const int height = card->layout()->totalHeightForWidth(width);
    card->setGeometry((host_.width() - width) / 2, top, width, height);
    card->raise();
    top += height + kMargin / 2;
  }
}

}  // namespace whet::ui
