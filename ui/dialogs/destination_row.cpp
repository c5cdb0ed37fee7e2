#include "ui/dialogs/destination_row.h"

#include <QBoxLayout>

namespace whet::ui {
namespace {

struct DestinationWords {
  const char* title;
  const char* meaning;
};

constexpr std::array<DestinationWords, kDestinationNames.size()> kDestinationWords{
    {{"Keep the quality",
      "Loses nothing that you could see, and keeps HDR and every tag. The file may be much larger than the original."},
     {"Send",
      "Opens on any phone or television, is about as small as the original unless upscaled, and does not tell where it "
      "was taken."},
     {"Fit a size",
      "Like Send, but each file stays within a limit, such as that of an e-mail, and looks as good as that allows."},
     {"Edit further", "ProRes or TIFF, which editors open quickly and which bear more work. The file is very large."}}};

}  // namespace

DestinationRow::DestinationRow(Destination initial) {
  auto* row = new QHBoxLayout;
  row->setSpacing(6);
  for (const DestinationWords& words : kDestinationWords) {
    QToolButton* button = make_icon_button(Icon::kNone, words.title, nullptr);
    button->setText(words.title);
    button->setToolTip({});
    button->setAccessibleDescription(words.meaning);
    button->setToolButtonStyle(Qt::ToolButtonTextOnly);
    button->setAutoRaise(false);
    button->setCheckable(true);
    button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    button->setMinimumHeight(2 * fontMetrics().height() + 4);
    buttons_.addButton(button, row->count());
    row->addWidget(button, 1);
  }
  buttons_.button(static_cast<int>(initial))->setChecked(true);
  meaning_->setWordWrap(true);
  meaning_->setAlignment(Qt::AlignTop);
  meaning_->setMinimumHeight(2 * fontMetrics().lineSpacing());
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(8);
  column->addLayout(row);
  column->addWidget(meaning_);
  explain();

  const auto pick = [this] {
    explain();
    picked();
  };
  // The arrow keys move the choice without a click.
  connect(&buttons_, &QButtonGroup::idToggled, this, [pick](int /*id*/, bool on) {
    if (on) pick();
  });
  connect(&buttons_, &QButtonGroup::idClicked, this, pick);
}

void DestinationRow::explain() { meaning_->setText(kDestinationWords.at(buttons_.checkedId()).meaning); }

}  // namespace whet::ui
