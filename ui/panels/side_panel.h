// The panel beside the picture: the chain and, while a camera is in use, a tab for the camera.
#pragma once

#include <QWidget>

#include "ui/actions/actions.h"
#include "ui/model/workspace.h"

namespace whet::ui {

QWidget* make_side_panel(Workspace& workspace, const Actions& actions);

}  // namespace whet::ui
