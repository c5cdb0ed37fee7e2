// Tells whether sound and picture are in step, by a clip with one flash and one beep.
#pragma once

#include <string>
#include <vector>

#include "support/temporary_folder.h"

namespace whet::test {

// Inputs for make_clip: a flash at 1.2 s, and a beep 1 s into the sound.
std::string flash_and_beep(double sound_delay);
// In seconds.
double flash_after_beep(const TemporaryFolder& folder, const std::string& name);

// `streams` is "v" or "a".
double first_time_in(const TemporaryFolder& folder, const std::string& name, const std::string& streams);
// At 48 kHz.
std::vector<float> sound_in(const TemporaryFolder& folder, const std::string& name);

}  // namespace whet::test
