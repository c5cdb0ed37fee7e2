// Finds the files of a batch, and gives each result a name that is no other's and no input's.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace whet {

struct BatchFile {
  std::string input;
  std::string output;
  bool still = false;      // the input is
  std::int64_t bytes = 0;  // of the input
  // When the file that had the output's name was written, if there was one. No other may be replaced.
  std::optional<std::int64_t> found_output;
  std::string problem;  // why it cannot be exported; else empty
};

struct FoundFile {
  std::string path;
  std::string subfolder;  // where it lies in the folder that was searched
  std::string problem;
};

struct FoundFiles {
  std::vector<FoundFile> files;
  int folders_left_out = 0;
};

struct Search {
  bool recursive = false;
  std::string avoid;  // a subfolder that is not entered: the one for the results
};

// A file is taken whatever its name, and once however often it is given. A folder gives its videos and stills that are
// not hidden, in the order of their names.
FoundFiles find_files(std::span<const std::string> inputs, const Search& search = {});

struct Naming {
  std::string folder;
  // Where one is empty, a file keeps its own if Whet writes that, and else gets mp4 or png.
  std::string clip_extension;
  std::string still_extension;
};

// What opens anywhere.
inline constexpr const char* kSendingClipExtension = "mp4";
inline constexpr const char* kSendingStillExtension = "jpg";

// Results that would share a name are told apart by their inputs' folders (monday/clip.mp4), or else by their inputs'
// extensions (clip-avi.mp4).
std::vector<BatchFile> plan_batch(std::span<const FoundFile> found, const Naming& naming);

// For one export whose output is already named.
BatchFile plan_file(std::string input, std::string output);

}  // namespace whet
