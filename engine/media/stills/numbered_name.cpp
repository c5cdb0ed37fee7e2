#include "media/stills/numbered_name.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

namespace whet {

std::optional<NumberedName> NumberedName::parse(std::string_view path) {
  NumberedName name;
  name.folder_ = path.substr(0, path.rfind('/') + 1);
  for (std::string_view rest = path.substr(name.folder_.size()); !rest.empty();) {
    const bool padded =
        rest.size() >= 4 && rest.starts_with("%0") && rest[2] >= '1' && rest[2] <= '9' && rest[3] == 'd';
    if (padded || rest.starts_with("%d")) {
      if (name.digits_ > 0) return std::nullopt;
      name.digits_ = padded ? rest[2] - '0' : 1;
      rest.remove_prefix(padded ? 4 : 2);
    } else {
      (name.digits_ > 0 ? name.after_ : name.before_) += rest.front();
      rest.remove_prefix(rest.starts_with("%%") ? 2 : 1);
    }
  }
  return name.digits_ > 0 ? std::optional(name) : std::nullopt;
}

std::string NumberedName::file_name(std::int64_t number) const {
  return fmt::format("{}{:0{}}{}", before_, number, digits_, after_);
}

std::string NumberedName::path(std::int64_t number) const { return folder_ + file_name(number); }

std::optional<std::int64_t> NumberedName::number_in(std::string_view name) const {
  if (name.size() <= before_.size() + after_.size()) return std::nullopt;
  std::int64_t number = -1;
  std::from_chars(name.data() + before_.size(), name.data() + name.size() - after_.size(), number);
  return number >= 0 && file_name(number) == name ? std::optional(number) : std::nullopt;
}

std::vector<std::int64_t> NumberedName::existing() const {
  namespace fs = std::filesystem;
  std::vector<std::int64_t> numbers;
  std::error_code failure;
  for (fs::directory_iterator entry(folder_.empty() ? "." : folder_, failure);
       !failure && entry != fs::directory_iterator(); entry.increment(failure)) {
    if (const auto number = number_in(entry->path().filename().native())) numbers.push_back(*number);
  }
  std::ranges::sort(numbers);
  return numbers;
}

std::vector<std::string> files_named(const std::string& name) {
  std::vector<std::string> files{name};
  if (const std::optional<NumberedName> numbered = NumberedName::parse(name)) {
    for (const std::int64_t number : numbered->existing()) files.push_back(numbered->path(number));
  }
  return files;
}

}  // namespace whet
