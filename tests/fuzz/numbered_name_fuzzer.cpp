#include "fuzz.h"
#include "media/stills/numbered_name.h"

// A pattern, and on the next line a file's name.
void whet::fuzz::try_text(std::string_view text) {
  const std::size_t end = text.find('\n');
  const std::optional<NumberedName> name = NumberedName::parse(text.substr(0, end));
  if (!name) return;
  const auto file_name = [&](std::int64_t number) {
    const std::string path = name->path(number);
    return path.substr(path.rfind('/') + 1);
  };
  require(name->number_in(file_name(std::ssize(text))) == std::ssize(text));
  const std::string_view other = text.substr(end + 1);
  if (const auto number = name->number_in(other)) require(file_name(*number) == other);
}
