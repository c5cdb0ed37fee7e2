// What a command line accepts, as data. The man page and the completion are written from it.
#pragma once

#include <string>
#include <vector>

namespace whet {

struct Usage {
  struct Argument {
    std::vector<std::string> names;  // "-f" and "--filter"; or "INPUT"
    std::string placeholder;         // such as "N", "on|off" or "default|NAME"; empty for a flag
    std::string help;
    bool required = false;
    bool repeats = false;

    bool operator==(const Argument&) const = default;
  };

  struct Command {
    std::string name;  // as typed: "whet sharpen"
    std::string summary;
    std::string examples;  // indented lines
    std::vector<Argument> positionals;
    std::vector<Argument> options;
  };

  Command program;
  std::vector<Command> subcommands;
};

}  // namespace whet
