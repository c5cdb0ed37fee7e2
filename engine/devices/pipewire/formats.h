// PipeWire's descriptions of video, and Whet's.
#pragma once

#include <vector>

#include "devices/camera/camera.h"
#include "devices/pipewire/connection.h"
#include "media/input/buffer_decoder.h"

namespace whet::pipewire {

// The modes in one of a node's EnumFormat parameters. Of a range of sizes, they have the usual ones and `wanted`.
std::vector<CameraMode> modes_in(const spa_pod& offer, const CameraRequest& wanted);

// An EnumFormat with that mode alone. With `states_colour`, it is limited-range BT.601.
const spa_pod* format_of(const CameraMode& mode, bool states_colour, PodBuilder& builder);

// That mode's buffers, with the colour in the Format that was agreed. The stride is left at 0.
BufferFormat buffers_of(const CameraMode& mode, const spa_pod& agreed);

}  // namespace whet::pipewire
