// A HEIC as a phone lays it out: a grid of HEVC tiles. No packaged encoder writes one.
#pragma once

#include <string>

#include "support/temporary_folder.h"

namespace whet::test {

struct PhoneHeic {
  int width = 256;  // as the file states it; its four tiles cover 256x128
  int height = 128;
  int grid_width = 0;  // if the grid itself is to state another
  std::string pixel_format = "yuv420p";
  std::string range = "pc";  // these two are stated in the tiles, as FFmpeg spells them
  std::string matrix = "smpte170m";
  int quarter_turns = 0;
  bool mirrored = false;  // left for right, after the turn
  std::string profile;
  std::string exif;          // from its TIFF header on
  bool tone_mapped = false;  // as from iOS 18: an HDR form, to which the EXIF and the further picture refer too
  std::string auxiliary;     // the type of a further picture
};

// Returns the file's bytes. `picture` is a file of 256x128 in the folder.
std::string phone_heic(const TemporaryFolder& folder, const std::string& picture, const PhoneHeic& form);

}  // namespace whet::test
