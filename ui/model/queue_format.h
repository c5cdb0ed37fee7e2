// Unfinished exports as versioned JSON. docs/contributors/window.md describes the format.
#pragma once

#include <QByteArray>
#include <span>

#include "ui/model/export_task.h"

namespace whet::ui {

// 2 added the delivery. A Whet that passed over it would put the place into a file that was to have none.
inline constexpr int kQueueVersion = 2;

QByteArray format_queue(std::span<const ExportTask> tasks);
// They come back paused. Throws Error for a damaged queue, or one from a newer Whet.
std::vector<ExportTask> parse_queue(const QByteArray& text);

}  // namespace whet::ui
