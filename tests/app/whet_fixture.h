// Runs the whet program from a script, in a folder of its own.
#pragma once

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "core/text.h"
#include "support/clips.h"

namespace whet::test {

class Whet : public ::testing::Test {
 protected:
  Finished run(const std::string& script) {
    return run_in(folder, fmt::format("PATH={}:$PATH; export XDG_CONFIG_HOME=$PWD; {}",
                                      shell_quoted(WHET_PROGRAM_FOLDER), script));
  }

  nlohmann::json json(const std::string& arguments) {
    return nlohmann::json::parse(run("whet " + arguments + " --format json").out);
  }

  template <typename... Words>
  void expect_failure(const std::string& script, int status, const Words&... words) {
    const Finished finished = run(script);
    EXPECT_EQ(finished.status, status) << script;
    EXPECT_THAT(finished.errors, ::testing::AllOf(::testing::StartsWith("whet: "), ::testing::HasSubstr(words)...));
    EXPECT_EQ(std::ranges::count(finished.errors, '\n'), 1) << finished.errors;
  }

  // Grey frames of 16x16 whose columns climb by 3 levels.
  void make_ramp() {
    std::string frame = "FRAME\n";
    for (int i = 0; i < 256; ++i) frame += static_cast<char>(i % 16 * 3);
    folder.write("ramp.y4m", "YUV4MPEG2 W16 H16 F10:1 Cmono\n" + frame + frame);
  }

  TemporaryFolder folder;
};

}  // namespace whet::test
