// Picks a row of the encoders' table. Hardware is trusted only once a trial has come out right on this machine.
#pragma once

#include "core/notify.h"
#include "media/output/video_encoder.h"

namespace whet {

// For `use`'s codec, and frames like `first`. Where hardware is wanted and none will do, it warns and takes software.
EncoderChoice choose_encoder(std::span<const EncoderSpec> rows, const EncoderUse& use, const Container& container,
                             const Frame& first, const Notify& warn);

}  // namespace whet
