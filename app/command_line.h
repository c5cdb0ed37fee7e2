// Declares and parses a command line. CLI11 does the work, and stays out of the headers.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace CLI {  // NOLINT(readability-identifier-naming): the library's name
class App;
}

namespace whet {

// What the setters write to must outlive parse(). A setter refuses a value by throwing UsageError.
class CommandLine {
 public:
  using Setter = std::function<void(const std::string&)>;

  CommandLine(const std::string& program, const std::string& summary, const std::string& examples);

  // `run` is called after all its options are set.
  CommandLine subcommand(const std::string& name, const std::string& summary, const std::string& examples,
                         std::function<void()> run);

  void positional(const std::string& name, const std::string& help, std::string& value, bool required = true);
  // One or more.
  void positionals(const std::string& name, const std::string& help, std::vector<std::string>& values);
  // `names` is like "-f,--filter". The setter is called for each use, in the order typed.
  void option(const std::string& names, const std::string& placeholder, const std::string& help, const Setter& set);
  void flag(const std::string& names, const std::string& help, bool& value);
  void integer(const std::string& names, const std::string& help, double lowest, double highest,
               const std::function<void(long long)>& set);

  // `words` are in the order of the enumeration.
  template <typename Enum, typename Target>
  void choice(const std::string& names, const std::string& help, std::span<const std::string_view> words,
              Target& value) {
    indexed(names, help, words, [&value](int index) { value = static_cast<Enum>(index); });
  }

  // False if it printed the help, the version or the like instead. Throws UsageError.
  bool parse(int argc, const char* const* argv);

 private:
  explicit CommandLine(std::shared_ptr<CLI::App> app) : app_(std::move(app)) {}
  void indexed(const std::string& names, const std::string& help, std::span<const std::string_view> words,
               const std::function<void(int)>& set);

  std::shared_ptr<CLI::App> app_;
};

}  // namespace whet
