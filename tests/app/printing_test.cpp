// Tables and the progress line.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "pipeline/batch/export_queue.h"
#include "table.h"
#include "terminal.h"

namespace whet::test {
namespace {

TEST(Table, TextStaysText) {
  const auto printed = [](Format format) {
    std::string text;
    Table table(format, {"name", "gain"}, [&](std::string_view part) { text += part; });
    table.add({std::string("=1+\"2\",\n"), -0.5});
    table.finish();
    return text;
  };
  EXPECT_EQ(printed(Format::kCsv), "name,gain\n\"'=1+\"\"2\"\",\n\",-0.500000\n");
  EXPECT_EQ(printed(Format::kJson), "[\n  {\"name\": \"=1+\\\"2\\\",\\n\", \"gain\": -0.500000}\n]\n");
  EXPECT_EQ(printed(Format::kTable), "name              gain\n=1+\"2\",\\x0a    -0.5000\n");
}

TEST(Table, CsvIsUtf8AndHasNoFormulaAtAnySeparator) {
  for (const auto& [text, field] : {std::pair("a;=1", "\"a;=1\""),
                                    {"a\t=1", "\"a\t=1\""},
                                    {" =1", "' =1"},
                                    {"-1.5", "-1.5"},
                                    {"caf\xe9 凧", "caf\uFFFD 凧"}}) {
    std::string printed;
    Table(Format::kCsv, {"name"}, [&](std::string_view part) { printed += part; }).add({std::string(text)});
    EXPECT_EQ(printed, fmt::format("name\n{}\n", field));
  }
}

TEST(ProgressLine, CoversAWholeBatch) {
  EXPECT_EQ(progress_line(QueueProgress{.files = 40, .ended = 9, .fraction = 0.25, .seconds_left = 75}, 66),
            "[##------]  25%  9 of 40 files, 01:15 left");
}

TEST(ProgressLine, ShowsRateAndTimeLeftOrCountsFrames) {
  EXPECT_EQ(progress_line({.frames = 50, .fraction = 0.25}, 10, 66),
            "[##------]  25%  50 frames, 5.0 a second, 00:30 left");
  EXPECT_EQ(progress_line({.frames = 50}, 10, 66), "50 frames, 5.0 a second");
  EXPECT_EQ(progress_line({.frames = 50, .fraction = 1, .finishing = true}, 10, 66),
            "50 frames, 5.0 a second; finishing the file");
}

}  // namespace
}  // namespace whet::test
