#include "ui/picture/notice_stack.h"

#include <QAccessible>
#include <QClipboard>
#include <QGuiApplication>
#include <QHBoxLayout>
#include <algorithm>
#include <span>

#include "ui/base/widgets.h"

namespace whet::ui {
namespace {

QString whole_text(const Notice& notice) { return (QStringList(notice.text) + notice.commands).join('\n'); }

}  // namespace

NoticeStack::NoticeStack(Events& events, QWidget& host) : QObject(&host), host_(host) {
  expiry_.setSingleShot(true);
  connect(&expiry_, &QTimer::timeout, this, [this] { dismiss_newest(); });
  events.notice.connect(this, [this](const Notice& notice) { add(notice); });
}

void NoticeStack::add(const Notice& notice) {
  constexpr std::size_t kMostNotices = 6;
  const auto replaced = std::ranges::find_if(held_, [&](const Held& old) {
    return notice.topic.isEmpty() ? old.notice.text == notice.text : old.notice.topic == notice.topic;
  });
  if (replaced != held_.end()) dismiss(replaced->card);
  if (notice.text.isEmpty()) return;
  if (held_.size() == kMostNotices) {
    dismiss(std::ranges::min(held_, {}, [](const Held& old) { return old.notice.kind; }).card);
  }
  held_.push_back(make_card(notice));
  show_newest();
  QAccessibleEvent alert(held_.back().card, QAccessible::Alert);
  QAccessible::updateAccessibility(&alert);
}

NoticeStack::Held NoticeStack::make_card(const Notice& notice) {
  constexpr std::array kOutlines{colour::kTrack, colour::kWarning, colour::kDanger};
  auto* card = new Card(colour::kCard, kOutlines.at(static_cast<std::size_t>(notice.kind)));
  card->setParent(&host_);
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
  QToolButton* more = make_icon_button(Icon::kNone, "Show the next message", [this] {
    std::ranges::rotate(held_, held_.end() - 1);
    show_newest();
  });
  more->setToolButtonStyle(Qt::ToolButtonTextOnly);
  row->addWidget(more);
  row->addWidget(make_icon_button(Icon::kClose, "Dismiss", [this, card] { dismiss(card); }));
  return {.card = card, .more = more, .notice = notice};
}

bool NoticeStack::dismiss_newest() {
  if (held_.empty()) return false;
  dismiss(held_.back().card);
  return true;
}

void NoticeStack::dismiss(QWidget* card) {
  std::erase_if(held_, [&](const Held& old) { return old.card == card; });
  if (card->isAncestorOf(host_.window()->focusWidget())) host_.setFocus();
  card->hide();
  card->setObjectName({});
  card->deleteLater();
  show_newest();
}

// A notice's time runs only while it shows. A warning or an error that waits lends its colour to the count.
void NoticeStack::show_newest() {
  expiry_.stop();
  if (held_.empty()) return;
  const auto& [card, more, notice] = held_.back();
  auto gravest = Notice::Kind::kNews;
  for (const Held& other : std::span(held_).first(held_.size() - 1)) {
    other.card->hide();
    gravest = std::max(gravest, other.notice.kind);
  }
  constexpr std::array kInks{colour::kQuietText, colour::kWarning, colour::kDanger};
  set_ink(*more, kInks.at(static_cast<std::size_t>(gravest)), QPalette::ButtonText);
  more->setText(QString("%1 more").arg(held_.size() - 1));
  more->setVisible(held_.size() > 1);
  arrange(head_);
  card->show();
  if (notice.kind != Notice::Kind::kError) expiry_.start(notice.kind == Notice::Kind::kNews ? 6000 : 12000);
}

void NoticeStack::arrange(int head) {
  constexpr int kMargin = 10;
  constexpr int kWidest = 840;
  head_ = head;
  if (held_.empty()) return;
  const auto& [card, more, notice] = held_.back();
  const int controls = 70 + (notice.remedy ? host_.fontMetrics().horizontalAdvance(notice.remedy_name) + 60 : 0) +
                       (notice.commands.isEmpty() ? 0 : 80) + (held_.size() > 1 ? more->sizeHint().width() + 10 : 0);
  const int wanted = host_.fontMetrics().size(0, whole_text(notice)).width() + controls;
  const int width = std::min({wanted, kWidest, host_.width() - 2 * kMargin});
  card->setGeometry((host_.width() - width) / 2, head + kMargin, width, card->layout()->totalHeightForWidth(width));
  card->raise();
}

}  // namespace whet::ui
