// A name such as frame%04d.png, which stands for numbered stills.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace whet {

class NumberedName {
 public:
  // Nothing unless the path's last part has exactly one %d, or one of %01d to %09d. There, %% is a per cent sign.
  static std::optional<NumberedName> parse(std::string_view path);

  std::string path(std::int64_t number) const;
  // Nothing unless path() gives exactly that name, without its folder.
  std::optional<std::int64_t> number_in(std::string_view file_name) const;
  // The numbers under which the folder has something now, in rising order.
  std::vector<std::int64_t> existing() const;

 private:
  std::string file_name(std::int64_t number) const;

  std::string folder_;  // with its last slash
  std::string before_;
  std::string after_;
  int digits_ = 0;
};

// The files that a name stands for now: itself, and any that are numbered so.
std::vector<std::string> files_named(const std::string& name);

}  // namespace whet
