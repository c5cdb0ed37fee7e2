#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <map>

#include "advice.h"
#include "backends/start.h"
#include "commands.h"
#include "core/text.h"
#include "export_options.h"
#include "media/writer.h"
#include "pipeline/batch/export_queue.h"
#include "pipeline/range_reader.h"

namespace whet {
namespace {

using Status = FileOutcome::Status;

struct BatchRequest {
  ExportOptions options;
  std::vector<std::string> inputs;
  Naming naming;
  bool recursive = false;
  Format format = Format::kTable;
};

// Most of the engine's messages begin with their file, but among many files all must.
std::string about(const BatchFile& file, const Message& message) {
  const std::string text = with_advice(message);
  return text.find(file.input) == std::string::npos ? file.input + ": " + text : text;
}

// One extension for all is easily given without a thought for the other kind of file.
void warn_of_changed_kind(const BatchFile& file, FileOutcome& outcome) {
  if (outcome.status != Status::kDone || outcome.frames > 1 || container_for(file.output).still == file.still) return;
  outcome.warnings.emplace_back(file.still ? "it is a still, and has become a clip of one frame"
                                           : "it is a clip, and only its first frame is kept, as a still",
                                Remedy::kExtension);
}

// One for every result, or one for clips and one for stills in either order.
void set_extensions(std::string_view text, Naming& naming) {
  const std::vector<std::string_view> parts = split(text, ',');
  const auto extension = [](std::string_view part) { return std::string(trimmed(part.substr(part.rfind('.') + 1))); };
  const auto is_still = [&](std::string_view part) { return container_for("*." + extension(part)).still; };
  const bool still_first = is_still(parts.front());
  if (parts.size() > 2 || (parts.size() == 2 && is_still(parts.back()) == still_first)) {
    throw UsageError("'{}' is not one extension for clips and one for stills; write it like mp4,jpg", printable(text));
  }
  naming.clip_extension = extension(still_first ? parts.back() : parts.front());
  naming.still_extension = extension(still_first ? parts.front() : parts.back());
}

// Prints a row a file, in the order of the inputs whichever ends first.
class Report {
 public:
  Report(Format format, const std::vector<BatchFile>& files, Terminal& terminal)
      : terminal_(terminal),
        table_(format, {"input", "output", "status", "detail"}, [this](std::string_view text) { print(text); }) {
    for (const BatchFile& file : files) table_.make_room_for({file.input, file.output, std::string("skipped")});
  }

  // From any thread.
  void take(ExportQueue::Id id, const BatchFile& file, FileOutcome outcome) {
    warn_of_changed_kind(file, outcome);
    for (const Message& warning : outcome.warnings) terminal_.say("warning: " + about(file, warning));
    // On a terminal, the row says it.
    if (outcome.status == Status::kFailed && isatty(STDOUT_FILENO) == 0) terminal_.say(about(file, outcome.detail));
    const std::scoped_lock lock(mutex_);
    ++counts_[outcome.status];
    rows_.emplace(id, outcome.status == Status::kCancelled ? Row() : row_for(file, outcome));
  }

  void print_ready_rows() {
    while (true) {
      std::unique_lock lock(mutex_);
      const auto next = rows_.extract(printed_);
      lock.unlock();
      if (next.empty()) return;
      ++printed_;
      if (!next.mapped().empty()) table_.add(next.mapped());
    }
  }

  // Once every file has ended.
  void finish() {
    print_ready_rows();
    table_.finish();
  }
  std::size_t count(Status status) { return counts_[status]; }

 private:
  static Row row_for(const BatchFile& file, const FileOutcome& outcome) {
    constexpr std::array kWords{"done", "skipped", "failed"};
    std::string detail = with_advice(outcome.detail);
    if (outcome.status == Status::kDone)
      detail = fmt::format("{} frame{}", outcome.frames, outcome.frames == 1 ? "" : "s");
    for (const Message& warning : outcome.warnings) detail += "; " + with_advice(warning);
    return {file.input, file.output, std::string(kWords.at(static_cast<std::size_t>(outcome.status))), detail};
  }

  void print(std::string_view text) {
    terminal_.clear_line();
    try {
      print_result(text);
    } catch (const ClosedPipe&) {  // NOLINT(bugprone-empty-catch): the files are still wanted, though the rows are not
    }
  }

  Terminal& terminal_;
  Table table_;
  std::mutex mutex_;
  std::map<ExportQueue::Id, Row> rows_;
  std::map<Status, std::size_t> counts_;
  ExportQueue::Id printed_ = 0;
};

// Other options win: an extension, or a codec that needs another container.
void name_for_sending(const Encoding& encoding, Naming& naming) {
  const std::vector<Codec>& held = container_for(std::string("*.") + kSendingClipExtension).codecs;
  if (naming.clip_extension.empty() && (!encoding.codec || std::ranges::count(held, *encoding.codec) > 0)) {
    naming.clip_extension = kSendingClipExtension;
  }
  if (naming.still_extension.empty()) naming.still_extension = kSendingStillExtension;
}

// What would fail for every file alike is said once.
void check_settings(const BatchRequest& request, const ExportJob& job) {
  if (request.naming.folder.empty()) throw UsageError("batch needs --into FOLDER, where the results go");
  if (job.source.sequence) throw UsageError("--sequence is for 'whet sharpen'; a batch takes each still by itself");
  check_range(job.range);
  const std::string& extension = request.naming.clip_extension;
  if (!extension.empty()) choose_codec(container_for("*." + extension), job.encoding, 8);
  start_backends(job.backend);
}

std::vector<BatchFile> plan(const BatchRequest& request, Terminal& terminal) {
  const FoundFiles found = find_files(request.inputs, {.recursive = request.recursive, .avoid = request.naming.folder});
  const int left_out = found.folders_left_out;
  if (found.files.empty()) {
    throw Error("there are no videos or stills in {}{}; {}", request.inputs.front(),
                request.inputs.size() > 1 ? " or the other folders" : "",
                left_out > 0 ? "--recursive also looks in subfolders" : "check the name, or name the files themselves");
  }
  if (left_out > 0) {
    terminal.say(
        fmt::format("warning: {} subfolder{} left out (see --recursive)", left_out, left_out > 1 ? "s are" : " is"));
  }
  return plan_batch(found.files, request.naming);
}

void make_folder(const std::string& folder) {
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  if (failure) throw Error("cannot make the folder {}: {}; choose another with --into", folder, failure.message());
}

void batch(BatchRequest& request) {
  Terminal terminal(request.options.common);
  const auto settings = std::make_shared<BatchSettings>(BatchSettings{.job = request.options.settled_job(terminal)});
  if (request.options.share) name_for_sending(settings->job.encoding, request.naming);
  check_settings(request, settings->job);
  std::vector<BatchFile> files = plan(request, terminal);
  const std::size_t total = files.size();
  make_folder(request.naming.folder);

  Report report(request.format, files, terminal);
  ExportQueue queue({.ended = std::bind_front(&Report::take, &report)});
  queue.add(settings, std::move(files));
  const std::stop_callback on_signal(settings->job.source.stop, [&] { queue.cancel([](auto) { return true; }); });
  while (!queue.wait_for(std::chrono::milliseconds(100))) {
    report.print_ready_rows();
    terminal.show(queue.progress());
  }
  report.finish();

  if (report.count(Status::kCancelled) > 0) throw Cancelled();
  const std::string tally =
      fmt::format("{} done, {} skipped", report.count(Status::kDone), report.count(Status::kSkipped));
  if (const std::size_t failed = report.count(Status::kFailed); failed > 0) {
    throw Error("{} of {} files failed; {}", failed, total, tally);
  }
  const bool kept_some = report.count(Status::kSkipped) > 0 && settings->job.existing == Existing::kKeep;
  terminal.conclude(
      fmt::format("{} in {:.1f} s{}", tally, terminal.seconds(), kept_some ? "; -y makes existing results again" : ""));
}

}  // namespace

void add_batch_command(CommandLine& program) {
  const auto request = std::make_shared<BatchRequest>();
  CommandLine command = program.subcommand("batch", "Export many files, or whole folders",
                                           "  whet batch holiday --into sharp    (run it again to go on after Ctrl-C)\n"
                                           "  whet batch phone --into send --share --keep-date\n"
                                           "  whet batch *.mov --into sharp --extension mp4 --strength 1.5\n"
                                           "  whet batch archive --recursive --into sharp --format csv > report.csv",
                                           [request] { batch(*request); });
  command.positionals("INPUT", "Files, and folders to take the videos and stills from", request->inputs);
  command.option("--into", "FOLDER", "Where the results go; it is made if need be",
                 [&folder = request->naming.folder](const std::string& text) { folder = text; });
  command.option("--extension", "EXT[,EXT]",
                 "For every result, or for clips and for stills, as in mp4,jpg. Default: the input's if Whet writes "
                 "it, else mp4 or png",
                 [&naming = request->naming](const std::string& text) { set_extensions(text, naming); });
  command.flag("-r,--recursive", "Take subfolders too, and repeat them among the results", request->recursive);
  add_export_options(command, request->options);
  add_format_option(command, request->format);
}

}  // namespace whet
