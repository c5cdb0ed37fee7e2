#include "fuzz.h"
#include "ui/model/queue_format.h"

void whet::fuzz::try_text(std::string_view text) {
  const QByteArray written = ui::format_queue(ui::parse_queue(QByteArrayView(text).toByteArray()));
  require_that([&] { return ui::format_queue(ui::parse_queue(written)) == written; });
}
