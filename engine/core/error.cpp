#include "core/error.h"

#include "core/text.h"

namespace whet {

std::string Error::on_one_line(const std::string& message) {
  constexpr std::size_t kLongest = 10'000;
  return printable(message, kLongest);
}

}  // namespace whet
