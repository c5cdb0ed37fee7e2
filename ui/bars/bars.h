// The strips around the picture.
#pragma once

#include <QToolBar>

#include "ui/actions/actions.h"
#include "ui/model/workspace.h"

namespace whet::ui {

// Inputs, views and outputs.
QToolBar* make_tool_bar(const Actions& actions);
// Playing, stepping, seeking and marks.
QWidget* make_transport_bar(Workspace& workspace, const Actions& actions);
// Volume for an input with audio, and the microphone for a live one.
QWidget* make_audio_controls(Workspace& workspace, const Actions& actions);
// How playback is going, the warning that a chain overdoes it, and an export's progress.
QWidget* make_status_line(Workspace& workspace, const Actions& actions);

}  // namespace whet::ui
