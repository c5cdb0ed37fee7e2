// The queue's rows: a file's name, its progress and how it stands.
#pragma once

#include <QTreeView>

#include "ui/model/exporter.h"

namespace whet::ui {

// Its rows are the exporter's tasks, in their order.
void show_queue_in(QTreeView& view, Events& events, Exporter& exporter);

}  // namespace whet::ui
