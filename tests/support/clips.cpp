#include "support/clips.h"

#include <sys/wait.h>

#include <cstdlib>

#include "core/error.h"
#include "core/text.h"

namespace whet::test {
namespace {

std::string output_of(const TemporaryFolder& folder, const std::string& command) {
  Finished finished = run_in(folder, command);
  if (finished.status != 0) throw Error("'{}' failed: {}", command, finished.errors);
  return std::move(finished.out);
}

}  // namespace

Finished run_in(const TemporaryFolder& folder, const std::string& command) {
  const TemporaryFolder logs;
  const std::string line = fmt::format("cd {} && ({}) </dev/null >{} 2>{}", shell_quoted(folder.path().string()),
                                       command, shell_quoted(logs / "out"), shell_quoted(logs / "errors"));
  // NOLINTNEXTLINE(bugprone-command-processor,concurrency-mt-unsafe): the tests write these commands themselves
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), logs.read("out"), logs.read("errors")};
}

std::string ffmpeg(const TemporaryFolder& folder, const std::string& arguments) {
  return output_of(folder, "ffmpeg -v error -y " + arguments);
}

std::string ffprobe(const TemporaryFolder& folder, std::string_view name, const std::string& entries,
                    const std::string& streams) {
  const std::string text =
      output_of(folder, fmt::format("ffprobe -v error -of csv=p=0 -show_entries {} {} file:{}", entries,
                                    streams.empty() ? "" : "-select_streams " + streams, shell_quoted(name)));
  // Side data adds empty fields and lines.
  std::string lines;
  for (const std::string_view line : split(text, '\n')) {
    const std::string_view values = line.substr(0, line.find_last_not_of(',') + 1);
    if (!values.empty()) lines += fmt::format("{}{}", lines.empty() ? "" : "\n", values);
  }
  return lines;
}

std::string make_clip(const TemporaryFolder& folder, std::string_view name, const std::string& recipe) {
  ffmpeg(folder, fmt::format("{} file:{}", recipe, shell_quoted(name)));
  return folder / name;
}

std::string make_turned(const TemporaryFolder& folder, std::string_view name, std::string_view original,
                        const std::array<int, 4>& turn) {
  std::string file = folder.read(original);
  const std::size_t matrix = file.rfind("tkhd") + 44;
  // Three rows of three numbers, each with 16 bits before its point and 16 after.
  for (std::size_t i = 0; i < turn.size(); ++i) {
    const std::size_t at = matrix + 12 * (i / 2) + 4 * (i % 2);
    file[at] = static_cast<char>(turn.at(i) >> 8);
    file[at + 1] = static_cast<char>(turn.at(i));
  }
  return folder.write(name, file);
}

std::vector<Frame> read_all(const std::string& input, const SourceOptions& options) {
  const auto source = open_source(input, options);
  std::vector<Frame> frames;
  while (std::optional<Frame> frame = source->read()) frames.push_back(std::move(*frame));
  return frames;
}

}  // namespace whet::test
