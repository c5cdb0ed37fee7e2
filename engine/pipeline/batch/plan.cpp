#include "pipeline/batch/plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <numeric>
#include <set>

#include "media/input/url_secrets.h"
#include "media/output_format.h"
#include "pipeline/file_stamp.h"

namespace whet {
namespace {

namespace fs = std::filesystem;

std::string extension_of(const fs::path& path) { return path.extension().string().erase(0, 1); }

// Spelled in one way, however it was reached.
fs::path folder_of(const fs::path& file) {
  std::error_code failure;
  const fs::path folder = fs::absolute(file, failure).parent_path();
  const fs::path resolved = fs::weakly_canonical(folder, failure);
  return failure ? folder : resolved;
}

class Finder {
 public:
  explicit Finder(const Search& search) : search_(search) {}

  void take(const std::string& input) {
    std::error_code failure;
    const fs::file_status status = fs::status(input, failure);
    if (fs::is_directory(status)) {
      take_folder(input, {});
    } else if (fs::is_regular_file(status)) {
      take_file(input, {}, number_of(folder_of(input)));
    } else {
      const std::string cause = failure ? failure.message() : "it is not an ordinary file";
      refuse(without_secrets(input), cause + "; a batch takes files and folders");
    }
  }

  FoundFiles found;

 private:
  void refuse(const std::string& path, const std::string& cause) {
    found.files.push_back({.path = path, .problem = fmt::format("{}: {}", path, cause)});
  }

  std::size_t number_of(const fs::path& resolved) {
    return folders_.emplace(resolved.string(), folders_.size()).first->second;
  }

  void take_file(const fs::path& path, const fs::path& subfolder, std::size_t folder) {
    if (!taken_.emplace(folder, path.filename().string()).second) return;
    found.files.push_back({.path = path.string(), .subfolder = subfolder.string()});
  }

  void take_folder(const fs::path& folder, const fs::path& subfolder) {
    std::vector<std::string> files;
    std::vector<std::string> folders;
    std::error_code failure;
    for (fs::directory_iterator entry(folder, failure), end; !failure && entry != end; entry.increment(failure)) {
      std::string name = entry->path().filename().string();
      if (name.starts_with('.')) continue;
      std::error_code unknown;
      if (entry->is_directory(unknown)) {
        // A link could lead in a circle.
        if (entry->is_symlink(unknown) || fs::equivalent(entry->path(), search_.avoid, unknown)) continue;
        folders.push_back(std::move(name));
      } else if (is_named_like_video(name) || is_named_like_still(name)) {
        // A broken link is taken, and so reported. A pipe would wait for ever.
        if (!entry->is_other(unknown)) files.push_back(std::move(name));
      }
    }
    if (failure) refuse(folder.string(), failure.message() + "; check the folder's permissions");

    std::ranges::sort(files);
    const std::size_t number = number_of(folder_of(folder / "any"));
    for (const std::string& name : files) take_file(folder / name, subfolder, number);
    if (!search_.recursive) {
      found.folders_left_out += static_cast<int>(folders.size());
      return;
    }
    std::ranges::sort(folders);
    for (const std::string& name : folders) take_folder(folder / name, subfolder / name);
  }

  const Search& search_;
  std::map<std::string, std::size_t> folders_;
  std::set<std::pair<std::size_t, std::string>> taken_;
};

// How much of its input's path a result's name repeats.
struct Distinction {
  int folders = 0;
  bool extension = false;
};

std::string result_extension(const fs::path& input, const Naming& naming) {
  const bool still = is_named_like_still(input.string());
  const std::string& chosen = still ? naming.still_extension : naming.clip_extension;
  if (!chosen.empty()) return chosen;
  if (find_container(input.string()) != nullptr) return extension_of(input);
  return still ? "png" : "mp4";
}

// The folders above the one that was searched, outermost first.
std::vector<fs::path> folders_above(const FoundFile& file) {
  const fs::path whole = folder_of(file.path).relative_path();
  const fs::path inner(file.subfolder);
  std::vector<fs::path> folders(whole.begin(), whole.end());
  folders.resize(std::max<std::ptrdiff_t>(std::ssize(folders) - std::distance(inner.begin(), inner.end()), 0));
  return folders;
}

std::string result_name(const FoundFile& file, const Naming& naming, const Distinction& distinction = {}) {
  const fs::path input(file.path);
  fs::path folder(naming.folder);
  if (distinction.folders > 0) {
    const std::vector<fs::path> above = folders_above(file);
    const std::size_t count = std::min<std::size_t>(distinction.folders, above.size());
    for (const fs::path& name : std::span(above).last(count)) folder /= name;
  }
  const std::string suffix = distinction.extension && input.has_extension() ? "-" + extension_of(input) : "";
  return (folder / file.subfolder / (input.stem().string() + suffix + "." + result_extension(input, naming))).string();
}

// Each group holds the indices of files that share an output.
std::vector<std::vector<std::size_t>> find_clashes(const std::vector<BatchFile>& files) {
  std::vector<std::size_t> order(files.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t index) { return !files[index].problem.empty(); });
  const auto output = [&](std::size_t index) -> const std::string& { return files[index].output; };
  std::ranges::stable_sort(order, {}, output);
  std::vector<std::vector<std::size_t>> clashes;
  for (auto first = order.begin(); first != order.end();) {
    const auto last = std::ranges::upper_bound(first, order.end(), output(*first), {}, output);
    if (last - first > 1) clashes.emplace_back(first, last);
    first = last;
  }
  return clashes;
}

// All that clash are renamed, so that the names do not depend on the order of the inputs.
void tell_apart(std::span<const FoundFile> found, const Naming& naming, std::vector<BatchFile>& files) {
  std::map<std::size_t, Distinction> distinctions;
  for (auto clashes = find_clashes(files); !clashes.empty(); clashes = find_clashes(files)) {
    for (const std::vector<std::size_t>& clash : clashes) {
      const fs::path folder = folder_of(files[clash.front()].input);
      const bool neighbours =
          std::ranges::all_of(clash, [&](std::size_t index) { return folder_of(files[index].input) == folder; });
      bool renamed = false;
      for (const std::size_t index : clash) {
        Distinction& distinction = distinctions[index];
        distinction.extension = distinction.extension || neighbours;
        distinction.folders += neighbours ? 0 : 1;
        std::string name = result_name(found[index], naming, distinction);
        renamed = renamed || name != files[index].output;
        files[index].output = std::move(name);
      }
      if (renamed) continue;
      for (const std::size_t index : clash) {
        files[index].problem = fmt::format("{}: another input's result is also called {}; rename one of them",
                                           files[index].input, files[index].output);
      }
    }
  }
}

std::string input_at_risk(const BatchFile& file) {
  return fmt::format("{}: its result would replace the input {}, which is never overwritten; choose another folder",
                     file.input, file.output);
}

// Names can differ and still be one file, through links or on a disk that ignores letter case.
void examine_outputs(const std::set<FileIdentity>& inputs, std::vector<BatchFile>& files) {
  std::set<FileIdentity> outputs;
  for (BatchFile& file : files) {
    const std::optional<FileStamp> output = file.problem.empty() ? stamp_of(file.output) : std::nullopt;
    if (!output) continue;
    file.found_output = output->modified;
    std::error_code unknown;
    if (inputs.contains(output->identity)) {
      file.problem = input_at_risk(file);
    } else if (!outputs.insert(output->identity).second &&
               (fs::is_symlink(file.output, unknown) || fs::hard_link_count(file.output, unknown) == 1)) {
      file.problem = fmt::format("{}: {} is another result under a second name; remove it, or rename the input",
                                 file.input, file.output);
    }
  }
}

}  // namespace

FoundFiles find_files(std::span<const std::string> inputs, const Search& search) {
  Finder finder(search);
  for (const std::string& input : inputs) finder.take(input);
  return std::move(finder.found);
}

std::vector<BatchFile> plan_batch(std::span<const FoundFile> found, const Naming& naming) {
  std::vector<BatchFile> files;
  files.reserve(found.size());
  std::set<FileIdentity> inputs;
  for (const FoundFile& entry : found) {
    BatchFile& file = files.emplace_back(
        BatchFile{.input = entry.path, .still = is_named_like_still(entry.path), .problem = entry.problem});
    if (!file.problem.empty()) continue;
    file.output = result_name(entry, naming);
    const std::optional<FileStamp> input = stamp_of(file.input);
    if (!input) continue;
    file.bytes = input->bytes;
    inputs.insert(input->identity);
    // It takes no part in a clash, which would give it another name beside itself.
    const std::optional<FileStamp> output = stamp_of(file.output);
    if (output && output->identity == input->identity) file.problem = input_at_risk(file);
  }
  tell_apart(found, naming, files);
  examine_outputs(inputs, files);
  return files;
}

BatchFile plan_file(std::string input, std::string output) {
  BatchFile file{.input = std::move(input), .output = std::move(output)};
  file.still = is_named_like_still(file.input);
  if (const auto stamp = stamp_of(file.input)) file.bytes = stamp->bytes;
  if (const auto stamp = stamp_of(file.output)) file.found_output = stamp->modified;
  return file;
}

}  // namespace whet
