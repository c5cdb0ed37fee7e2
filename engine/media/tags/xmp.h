// Takes out of a clip's XMP what would no longer be true. The rest stays as it was written.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace whet {

struct ClipChanges {
  bool picture = false;  // turned, cropped or scaled
  bool time = false;     // cut
};

// Gives the names of what it removed that a person would miss.
std::vector<std::string_view> remove_false_xmp(std::string& xmp, const ClipChanges& changes);

}  // namespace whet
