#include "pipeline/batch/file_export.h"

#include <fcntl.h>

#include "core/file_mark.h"
#include "pipeline/range_reader.h"

namespace whet {

ExportJob job_for(const BatchSettings& settings, const BatchFile& file, const std::stop_token& stop) {
  ExportJob job = settings.job;
  job.input = file.input;
  job.output = file.output;
  job.source.stop = stop;
  job.source.warn = [](const Message&) {};
  if (file.still) job.range = {};
  // Settings that were meant for the other files get no warning.
  const Container& container = container_for(job.output);
  if (container.still) {
    job.encoding.codec.reset();
    if (!highest_crf(container.codecs.front())) job.encoding.crf.reset();
  }
  if (!takes_quality(container.codecs.front())) job.encoding.quality.reset();
  if (settings.size != OutputSize::kSame) {
    RangeReader reader(job.input, job.source, {.frames = 1});
    job.chain = at_size(std::move(job.chain), settings.size, format_of(reader.next().value()));
  }
  return job;
}

// The mark goes on the input, which exists already, so that no lock file is ever left behind.
std::optional<Descriptor> claim(const BatchFile& file) {
  Descriptor input(open(file.input.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (!input) return input;
  // Machines may mount the folder in different places.
  std::error_code unknown;
  const std::filesystem::path output = std::filesystem::weakly_canonical(file.output, unknown);
  const std::string name = (output.parent_path().filename() / output.filename()).string();
  const auto mark = static_cast<std::uint32_t>(std::hash<std::string>()(name));
  mark_file(input.get(), mark);
  if (marked_by_another(input.get(), mark)) return std::nullopt;
  return input;
}

}  // namespace whet
