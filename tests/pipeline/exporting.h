// A fixture for tests that export a clip and look at the file.
#pragma once

#include <mutex>

#include "pipeline/export.h"
#include "support/clips.h"
#include "support/errors.h"

namespace whet::test {

class Exporting : public ::testing::Test {
 protected:
  Exporting() {
    job.backend = Backend::kCpu;
    job.existing = Existing::kReplace;
    job.encoding.speed = Speed::kFast;
    job.source.warn = [this](const Message& warning) {
      const std::scoped_lock lock(mutex_);
      warnings += warning.text + '\n';
    };
  }

  void make(std::string_view name, const std::string& recipe = kScene) { job.input = make_clip(folder, name, recipe); }

  std::int64_t export_to(std::string_view name) {
    warnings.clear();
    job.output = folder / name;
    return run_export(job);
  }

  std::string probe(std::string_view name, const std::string& entries, const std::string& streams = "v") {
    return ffprobe(folder, name, entries, streams);
  }

  std::string pixels(const std::string& name, const std::string& options = "") {
    return ffmpeg(folder, fmt::format("-i {} -fps_mode passthrough {} -f rawvideo -", name, options));
  }

  TemporaryFolder folder;
  ExportJob job;
  std::string warnings;

 private:
  std::mutex mutex_;
};

}  // namespace whet::test
