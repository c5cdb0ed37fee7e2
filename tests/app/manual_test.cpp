// The man page and the completion, held against the help and tried in bash.
#include <gmock/gmock.h>

#include "core/text.h"
#include "filters/preset_library.h"
#include "filters/registry.h"
#include "support/clips.h"

namespace whet::test {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Lines = std::vector<std::string>;

class Manual : public ::testing::Test {
 protected:
  std::string output(const std::string& script) {
    const Finished finished = run_in(folder, fmt::format("whet={}; {}", shell_quoted(WHET_PROGRAM), script));
    EXPECT_EQ(finished.errors, "");
    return finished.out;
  }

  Lines lines(const std::string& script) {
    const std::string text = output(script);
    Lines found;
    for (const std::string_view line : split(text, '\n')) {
      if (!line.empty()) found.emplace_back(line);
    }
    return found;
  }

  Lines commands() { return lines(R"("$whet" --help | sed -nE '/^subcommands:/I,/^$/s/^  ([a-z]+) .*/\1/p')"); }

  Lines options(const std::string& command) {
    return lines(fmt::format(R"("$whet" {} --help | sed -nE 's/^ {{2,14}}(-., *)?(--[a-z-]+).*/\2/p')", command));
  }

  // What Tab offers at the end of `line`.
  Lines completions(const std::string& line) {
    if (folder.names().empty()) output(R"("$whet" --completion > words.bash)");
    const std::string script =
        R"(. ./words.bash; COMP_LINE=$1 COMP_POINT=${#1}; _whet whet "${1##*[ =:]}"; printf '%s\n' "${COMPREPLY[@]}")";
    return lines(fmt::format("XDG_CONFIG_HOME=$PWD bash -c {} bash {}", shell_quoted(script), shell_quoted(line)));
  }

  TemporaryFolder folder;
};

TEST_F(Manual, BothHaveEveryCommandAndOptionOfTheHelp) {
  const std::string page = output(R"("$whet" --man-page | sed 's/\\-/-/g')");
  ASSERT_THAT(commands(), Contains("sharpen"));
  EXPECT_EQ(completions("whet "), commands());
  for (const std::string& command : commands()) {
    EXPECT_THAT(page, HasSubstr(fmt::format("\n.SS whet {}\n", command)));
    const Lines names = options(command);
    EXPECT_THAT(names, Contains("--quiet"));
    EXPECT_EQ(completions(fmt::format("whet {} -", command)), names);
    for (const std::string& name : names) EXPECT_THAT(page, HasSubstr(name + "\\fR"));
  }
}

TEST_F(Manual, BothHaveEveryFilterAndPreset) {
  const std::string page = output(R"("$whet" --man-page | sed 's/\\-/-/g')");
  for (const FilterSpec& filter : all_filters()) {
    EXPECT_THAT(page, HasSubstr(fmt::format("\n.SS {}: ", filter.name)));
    EXPECT_THAT(completions("whet sharpen -f "), Contains(filter.name));
    Lines parameters;
    for (const Parameter& parameter : filter.parameters) {
      EXPECT_THAT(page, HasSubstr(fmt::format("{}\\fR={}\n", parameter.name, format_value(parameter.initial))));
      parameters.push_back(fmt::format("{}=", parameter.name));
    }
    EXPECT_EQ(completions(fmt::format("whet measure -f {}=", filter.name)), parameters);
  }
  for (const Preset& preset : builtin_presets()) {
    EXPECT_THAT(page, HasSubstr(fmt::format("\\fB{}\\fR\n", preset.name)));
    EXPECT_THAT(completions("whet batch --preset "), Contains(preset.name));
  }
}

TEST_F(Manual, CompletionFollowsAChainAndOffersChoices) {
  EXPECT_THAT(completions("whet sharpen a b -f um,py"), ElementsAre("um,pyramid"));
  EXPECT_THAT(completions("whet sharpen a b -f um=gain=2,py"), ElementsAre("2,pyramid"));
  EXPECT_THAT(completions("whet sharpen a b --filter=um,restore=gain=2:ef"), ElementsAre("effort="));
  EXPECT_THAT(completions("whet sharpen a b -f restore=effort=f"), ElementsAre("fast"));
  EXPECT_THAT(completions("whet sharpen a b --codec h"), ElementsAre("h264", "hevc"));
  EXPECT_THAT(completions("whet sharpen a b --speed=f"), ElementsAre("fast"));
  EXPECT_THAT(completions("whet sharpen --size "), IsEmpty());
  EXPECT_THAT(completions("whet sharpen -y "), IsEmpty());
}

TEST_F(Manual, CompletionKeepsAPresetsNameAsText) {
  EXPECT_THAT(completions("whet sharpen --preset my"), IsEmpty());
  PresetLibrary(folder.path() / "whet/presets").save({.name = "my $(id), mine"});
  EXPECT_THAT(completions("whet sharpen --preset my"), ElementsAre(R"(my\ \$\(id\)\,\ mine)"));
}

}  // namespace
}  // namespace whet::test
