// Brings a finished clip under a number of bytes, by encoding it again. So its chain never runs twice, and a clip that
// fits anyway is the same as without a limit. The rate factor is searched for, which works with every encoder, and
// spreads the bytes over the scenes as two passes would.
#pragma once

#include <functional>
#include <string_view>

#include "media/writer.h"

namespace whet {

// Encodes the first file again, with that rate factor and audio.
using Reencode = std::function<FinishedFile(const SizeBudget&)>;

// Throws Error if the audio alone would be too large. It saves running the chain to find that out.
void require_room_for_audio(std::string_view name, std::int64_t most_bytes, double seconds);

// `first`, if it fits, or else the best that does. Throws Error if none does. `name` is for messages.
FinishedFile fit_to_size(FinishedFile first, std::string_view name, std::int64_t most_bytes, const Reencode& reencode,
                         const Notify& warn);

}  // namespace whet
